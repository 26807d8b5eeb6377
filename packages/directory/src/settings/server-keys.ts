// The keys of server_config and of the blocks inside it.
import { type Block, each, harmless, honoured } from './rule.ts';

const SQL: Block = {
  title: 'sql_settings',
  place: 'in "sql_settings"',
  keys: {
    sql_url: honoured('required', 'A `jdbc:postgresql:`, `jdbc:mysql:` or `jdbc:mariadb:` URL.'),
    ...each('sql_login sql_passwd', honoured('none', 'The account. `user` and `password` in the URL win over it.')),
    sql_read_only: honoured('no', 'Refuse every write with response code 7.'),
    sql_pool_size: honoured('10', 'The most connections to open.'),
    sql_timeout: honoured('10000', 'Milliseconds to wait for a connection or a statement.'),
    trace_sql: honoured('no', 'Write each statement to the error log, without value data.'),
    ...each(
      'store_handle_as_string store_na_as_string store_handle_value_type_as_string',
      honoured('no', 'The `handle`, `na` or `type` column is text, not bytes.'),
    ),
    compensate_for_oracle_jdbc_bug: honoured('no', 'Byte columns are read as hexadecimal text.'),
    ...each(
      'have_na_stmt add_na_stmt del_na_stmt scan_nas_stmt delete_all_nas_stmt',
      honoured('built in', 'Your own statement on the homed prefixes, with `?` for its parameters.'),
    ),
    ...each(
      'get_handle_stmt handle_exists_stmt create_handle_stmt delete_handle_stmt ' +
        'delete_all_handles_stmt scan_handles_stmt scan_handles_from_stmt scan_by_prefix_stmt',
      honoured('built in', 'Your own statement on the handles.'),
    ),
    modify_value_stmt: harmless('A change deletes the rows of the record and writes them anew.'),
    scan_nas_from_stmt: harmless('The homed prefixes are always read whole.'),
    sql_driver: harmless('The URL names the database.'),
  },
};

const HTTP: Block = {
  title: 'http_config',
  place: 'in "http_config", inside "server_config"',
  keys: {
    enable_proxy: honoured('yes', 'Redirect browsers from `/HANDLE`. With no, they are sent to the REST API.'),
    enable_trace: honoured('yes', 'With no, the TRACE method gets 403.'),
    headers: honoured('none', 'A block of headers to add to every response.'),
    session_timeout_seconds: honoured('1800', 'The idle time that ends a REST session.'),
    ...each('robots_txt favicon', honoured('built in', 'A file to serve, or `redirect:URL`.')),
    remote_address_header: honoured('none', "The header in which a reverse proxy gives the client's address."),
    remote_address_internal_proxies: honoured('none', 'The CIDR ranges of the proxies that may set that header.'),
    max_request_bytes: honoured('2097152', 'The largest body of a REST request. A larger one gets 413.'),
    enable_metrics: honoured('no', 'Serve Prometheus metrics at `/api/metrics`.'),
    metrics_addresses: honoured('none', 'The CIDR ranges that may read the metrics without signing in.'),
    country_database: honoured('none', "An `.mmdb` file that gives the client's country, for `10320/loc`."),
    country_header: honoured('none', "The header in which a reverse proxy gives the client's country code."),
    contact: honoured('none', 'An email address or URL to show on error pages.'),
    enable_root_web_app: harmless('hdl runs no servlets.'),
  },
};

const ACCESS = {
  server_admins: honoured('none', 'May home, unhome, list prefixes, back up, replicate and read the status.'),
  server_admin_full_access: honoured('no', 'Server admins may also do anything to any handle.'),
  home_only_admins: honoured('none', 'May home, unhome and list prefixes.'),
  backup_admins: honoured('none', 'May ask for a checkpoint.'),
  replication_admins: honoured('none', 'May fetch transactions and dumps, secret keys included.'),
  status_handle_admins: honoured('none', 'May read `0.SITE/status`.'),
  search_needs_list_right: honoured(
    'no',
    'Only those who may list a prefix may search it, not every identity stored here.',
  ),
  allow_na_admins: honoured('yes', 'The HS_ADMIN values of a prefix handle grant rights here.'),
  anonymous_admin_full_access: honoured('no', 'Anyone may do anything, without signing in. For throw-away servers.'),
  allow_list_hdls: honoured('yes', 'Handles may be listed.'),
  max_auth_time: honoured('20000', 'Milliseconds in which a challenge must be answered.'),
  max_session_time: honoured('86400000', 'Milliseconds of idleness that end a session; at least 60000.'),
  require_sessions: honoured('no', 'Refuse authenticated requests outside a session.'),
  encryption_alg: honoured('AES', 'The session cipher: `AES`, `DESEDE` or `DES`.'),
};

const RESOLUTION = {
  auto_homed_prefixes: honoured('none', 'Homed at each start of a primary. Removing one does not unhome it.'),
  case_sensitive: honoured('no', 'Handles that differ only in the case of a to z are different handles.'),
  independent: honoured('see above', 'Ask no other service, the root included.'),
  allow_recursion: honoured('no', 'Resolve the handles of other services for clients.'),
  perform_recursion_for_legacy_prefix_referral: honoured('yes', 'Follow a prefix referral for a client too old to.'),
  enable_homed_prefix_na_lookup_optimization: honoured('yes', 'Look up handles of homed prefixes at this site.'),
  preferred_global: honoured('none', 'The IP address of the root server to try first.'),
  auto_update_root_info: honoured('yes', 'Refresh the addresses and keys of the root.'),
  ...each('trace_resolution trace_outgoing_messages', honoured('no', "Log the server's own requests.")),
  template_delimiter: honoured('none', 'Starts the extension of a template handle, if the namespace names none.'),
  namespace: honoured('none', 'The namespace XML to use when the prefix handle has none.'),
  template_ns_override: honoured('no', 'Never fetch a prefix handle for its namespace.'),
  enable_status_handle: honoured('yes', 'Answer for `0.SITE/status`.'),
  enable_monitor_daemon: honoured('no', 'Add load, memory, disk and request counts to `0.SITE/status`.'),
  bdbje_enable_status_handle: honoured('yes', 'Answer for `0.SITE/DB_STATUS`, once `0.NA/0.SITE` is homed.'),
};

const STORAGE = {
  storage_type: honoured('built in', '`sql` or `custom`. `sqlite`, `bdbje` and `jdb` all mean the built-in store.'),
  storage_class: honoured('none', "With `custom`: the name of DSpace's remote plug-in."),
  storage_module: honoured('none', 'With `custom`: the path of a JavaScript module that stores the handles.'),
  storage_config: honoured('none', 'A block that is handed to that module.'),
  sql_settings: honoured('none', 'A block: see below.'),
  enable_history: honoured('yes', 'Keep who changed what, and the earlier values. With no, what was kept is cleared.'),
  history_num_days_to_keep: honoured('0', 'Days for which history is kept; 0 is for ever.'),
  db_directory: honoured('bdbje', 'Where to look for a Berkeley DB that has not been migrated.'),
  ...each('bdbje_no_sync_on_write file_write_no_sync', harmless('A write is always on disk before it is confirmed.')),
  ...each('bdbje_timeout bdbje_dump_on_checkpoint', harmless('They tune Berkeley DB.')),
  enable_recovery_log: harmless('The store has its own log, and `hdl dbtool` makes and restores backups.'),
};

const REPLICATION = {
  do_replication: honoured('by the site', 'Pull from other servers. Yes on a mirror and among several primaries.'),
  replication_authentication: honoured('none', '`privatekey:INDEX:HANDLE` or `secretkey:INDEX:HANDLE`, to pull as.'),
  replication_sites_handle: honoured('none', 'A handle whose primary HS_SITE values are the sources.'),
  replication_site_handle_value: honoured('none', 'One HS_SITE value, as `INDEX:HANDLE`, that is the source.'),
  replication_interval: honoured('30000', 'Milliseconds between rounds.'),
  replication_start_time: honoured('at once', 'An ISO 8601 time from which the rounds are counted.'),
  replication_timeout: honoured('300000', 'Milliseconds of silence after which a source is given up.'),
  replication_accept_prefixes: honoured('all', 'The only prefixes to copy.'),
  replication_pull_other_transactions: honoured('no', 'Take the changes of all primaries from one source.'),
  replication_keep_other_transactions: honoured('yes', 'Let other servers pull from this mirror.'),
  enable_txn_queue: honoured('yes', 'Serve transactions and dumps to mirrors.'),
  txnlog_num_days_to_keep: honoured('0', 'Days for which mirrors can fetch a change; 0 is for ever.'),
  read_only_txn_queue: honoured('no', 'Open the store read-only, since no change is made without its log entry.'),
};

export const SERVER_BLOCK: Block = {
  title: 'server_config and cache_config',
  place: 'in "server_config"',
  keys: {
    this_server_id: honoured('required', 'Which `serverId` of the site record this server is.'),
    ...ACCESS,
    ...RESOLUTION,
    ...STORAGE,
    ...REPLICATION,
    extensions: honoured('none', 'A block with one block for each JavaScript extension: its `module` and `config`.'),
    http_config: honoured('none', 'A block: see below.'),
  },
  inner: { sql_settings: SQL, http_config: HTTP },
};
