// Every key of config.dct. The warnings about keys and the reference in docs/configuration.md both come from here.
import { type Block, each, harmless, honoured, unsupported } from './rule.ts';
import { SERVER_BLOCK } from './server-keys.ts';

const PAGES = each(
  'query_page response_page error_page',
  honoured('built in', "HTTP: a file that replaces one of the web proxy's pages."),
);

const VIRTUAL_HOST: Block = {
  title: 'virtual_hosts',
  place: 'in "virtual_hosts"',
  keys: { hostname: honoured('required', 'The host name that gets these pages.'), ...PAGES },
};

export const LISTENER_BLOCK: Block = {
  title: 'Listeners',
  place: 'in a listener\'s block, such as "hdl_tcp_config"',
  keys: {
    bind_address: honoured('every address', 'An IP address or host name of this machine.'),
    bind_port: honoured('required', 'HTTP and HTTPS share one port, which is any free one if this is left out.'),
    log_accesses: honoured('no', 'Write access.log. If one HTTP listener does, all do.'),
    backlog: honoured("the system's", 'TCP: how many connections may wait to be accepted.'),
    max_idle_time: honoured('300000', 'TCP: milliseconds after which a silent connection is closed; 0 is never.'),
    https: honoured('no', 'HTTP: speak only TLS.'),
    http_only: honoured('no', 'HTTP: speak no TLS.'),
    https_client_auth: honoured('renegotiate', 'HTTP: client certificates: `renegotiate`, `want`, `need` or `false`.'),
    enable_trace: honoured('yes', 'HTTP: with no, the TRACE method gets 403.'),
    redirect_port: honoured('the same port', 'HTTP: the HTTPS port to which `/admin/` sends a plain request.'),
    ...PAGES,
    virtual_hosts: honoured('none', 'HTTP: a block, or a list of blocks, with the pages of one host name each.'),
    ...each('num_threads max_handlers thread_life track_threads', harmless('hdl has no pool of threads.')),
    https_default_self_signed_cert: harmless('The certificate is always `serverCertificate.pem`.'),
    https_keystore_file: unsupported(
      'Java key stores are not read. Export the chain to `serverCertificate.pem` and its key to ' +
        '`serverCertificatePrivateKey.bin`.',
    ),
    ...each('https_keystore_password https_key_password https_alias', harmless('Java key stores are not read.')),
  },
  inner: { virtual_hosts: VIRTUAL_HOST },
};

const LOGS: Block = {
  title: 'log_save_config',
  place: 'in "log_save_config"',
  keys: {
    log_save_directory: honoured('logs', 'The folder of the logs, relative to the server directory.'),
    log_save_interval: honoured('Never', 'When to start new files: `Never`, `Daily`, `Weekly` or `Monthly`.'),
    log_save_weekday: honoured('Sunday', 'The day on which a week starts.'),
    log_save_time: harmless('Files change at local midnight, as in Handle.Net.'),
    log_redirect_stderr: harmless('hdl writes its errors to error.log itself, and leaves standard error alone.'),
  },
};

const SERVLET_CONTAINER: Block = {
  title: 'servlet_container_config',
  place: 'in "servlet_container_config"',
  keys: {
    http_config: honoured('none', 'The block of one more HTTP listener.'),
    https_config: honoured('none', 'The block of one more listener that speaks only TLS.'),
    connectors: honoured('none', 'A list of further HTTP listener blocks.'),
    log_accesses: honoured('no', 'Every HTTP listener writes access.log.'),
    enable_trace: harmless('Set it in `http_config` of `server_config`.'),
    enable_root_web_app: harmless('hdl runs no servlets.'),
  },
  inner: { http_config: LISTENER_BLOCK, https_config: LISTENER_BLOCK, connectors: LISTENER_BLOCK },
};

const NO_GATEWAY = harmless('hdl has no DNS gateway.');
const DNS: Block = {
  title: 'dns_config',
  place: 'in "dns_config"',
  keys: each(
    'recursion certify allow_recursion allow_query dns_cache_size dns_cache_prefetcher_threads dns_forward dns_handle_map',
    NO_GATEWAY,
  ),
};

export const TOP_BLOCK: Block = {
  title: 'The top level',
  place: 'at the top level',
  keys: {
    server_type: honoured('server', '`server`, or `cache` for one that stores no handles.'),
    ...each('server_config cache_config', honoured('required', 'The block of the chosen type.')),
    interfaces: honoured('required', 'The names of the listeners.'),
    ...each('hdl_udp_config hdl_tcp_config hdl_http_config', honoured('none', 'One block for each of those names.')),
    log_save_config: honoured('none', 'A block: see below.'),
    servlet_container_config: honoured('none', 'A block of further HTTP listeners.'),
    tcp_timeout: honoured('60000', "Milliseconds for which the server's own requests wait over TCP and HTTP."),
    resolution_timeout: honoured('10000', "Milliseconds in which the server's own requests must find an answer."),
    no_udp_resolution: honoured('no', "The server's own requests use no UDP. Its UDP listener is not affected."),
    ipv6_fast_fallback: honoured('yes', "The server's own requests try IPv4 while IPv6 is still pending."),
    site_filter_keywords: honoured('none', "The server's own requests prefer sites marked with one of these words."),
    ...each('trace_resolution trace_outgoing_messages', honoured('no', "Log the server's own requests.")),
    ...each(
      'auto_update_root_info preferred_global_service_handle',
      unsupported('As in Handle.Net, a server takes it from `~/.handle/config.dct`, not from this level.'),
    ),
    ...each('dns_config dns_udp_config dns_tcp_config', NO_GATEWAY),
  },
  inner: {
    hdl_tcp_config: LISTENER_BLOCK,
    log_save_config: LOGS,
    server_config: SERVER_BLOCK,
    cache_config: SERVER_BLOCK,
    servlet_container_config: SERVLET_CONTAINER,
    dns_config: DNS,
  },
};

/** Each block once, outer before inner. */
export function allBlocks(outer: Block = TOP_BLOCK): Block[] {
  return [...new Set([outer, ...Object.values(outer.inner ?? {}).flatMap((block) => allBlocks(block))])];
}
