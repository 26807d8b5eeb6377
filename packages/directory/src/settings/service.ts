// The keys of `server_config` on access and resolution.

import { ROOT_REFRESH_KEY, TRACE_KEYS } from '@hdl/client/settings';
import {
  checkPrefixForm,
  type Entry,
  MAX_INDEX,
  MalformedError,
  messageOf,
  type Namespace,
  type Parsed,
  prefixHandleOf,
  type Setting,
  type Settings,
  setting,
  toNamespace,
  toPrefixHandle,
  type ValueReference,
} from '@hdl/core';
import { Cipher } from '@hdl/core/node';
import { readXml } from '@hdl/core/xml';
import type { StoreConfig } from '@hdl/storage';

const MINUTE_MS = 60_000;

/** Servers run for years with a placeholder in a list that they never use, so such an entry is only skipped. */
function filledInEntries(entries: readonly string[], complain: (complaint: string) => void): string[] {
  for (const placeholder of entries.flatMap((entry) => setting.placeholderIn(entry) ?? [])) {
    complain(`still holds the placeholder ${placeholder}. Put your prefix there`);
  }
  return entries.filter((entry) => entry !== '' && !setting.placeholderIn(entry));
}

const skipping = (entry: Entry) => (complaint: string) => entry.warn(`${complaint}; until then the entry is skipped`);

function parseAdmin(text: string, entry: Entry): ValueReference | undefined {
  const [, index, handle = text] = /^(\d+)\s*:\s*(.+)$/.exec(text) ?? [];
  if (Number(index) > MAX_INDEX || !/^[^/:]+\//.test(handle)) {
    entry.reject(`has "${text}", which is not of the form INDEX:HANDLE. Write it like "300:12345/ADMIN"`);
    return undefined;
  }
  if (index === undefined) {
    entry.warn(`has "${text}" without an index, which admits every key of that handle. Write "300:${text}"`);
  }
  return { index: Number(index ?? 0), handle };
}

function admins(help: string, { mustBeFilledIn = false } = {}): Setting<ValueReference[]> {
  return setting.refine(setting.list(help), (texts, entry) =>
    filledInEntries(texts, mustBeFilledIn ? entry.reject : skipping(entry)).flatMap(
      (text) => parseAdmin(text, entry) ?? [],
    ),
  );
}

/** Gives folded prefix handles. */
function parsePrefixes(texts: readonly string[], entry: Entry): string[] {
  const prefixes = filledInEntries(texts, skipping(entry)).filter((handle) => {
    const refusal = checkPrefixForm({ kind: 'home', handle });
    if (refusal) entry.reject(`has "${handle}", which is not a prefix. Write it like "0.NA/12345"`);
    else if (/\s/.test(handle)) entry.warn(`has "${handle}", which is one prefix. Put several in quotes of their own`);
    return !refusal;
  });
  return [...new Set(prefixes.map(toPrefixHandle))];
}

function parseNamespace(text: string | undefined, entry: Entry): Namespace | undefined {
  if (!text) return undefined;
  try {
    const root = readXml(text);
    if (!root) throw new MalformedError('It holds no XML.');
    return toNamespace(root);
  } catch (error) {
    entry.warn(`is ignored. ${messageOf(error)}`);
    return undefined;
  }
}

const SERVER_ADMINS = 'May home, unhome, list prefixes, back up, replicate and read the status.';

const ADMIN_LISTS = {
  server_admins: admins(SERVER_ADMINS, { mustBeFilledIn: true }),
  home_only_admins: admins('May home, unhome and list prefixes.'),
  backup_admins: admins('May ask for a checkpoint.'),
  replication_admins: admins('May fetch transactions and dumps, secret keys included.'),
  status_handle_admins: admins('May read `0.SITE/status`.'),
};

export const SERVICE_KEYS = {
  ...ADMIN_LISTS,
  server_admin_full_access: setting.yesNo(false, 'Server admins may also do anything to any handle.'),
  search_needs_list_right: setting.yesNo(
    false,
    'Only those who may list a prefix may search it, not every identity stored here.',
  ),
  allow_na_admins: setting.yesNo(true, 'The HS_ADMIN values of a prefix handle grant rights here.', {
    whenUnclear: false,
  }),
  anonymous_admin_full_access: setting.refine(
    setting.yesNo(false, 'Anyone may do anything, without signing in. For throw-away servers.'),
    (isOn, entry) => {
      if (isOn) entry.warn('is on: anyone who can reach the server can change every handle');
      return isOn;
    },
  ),
  allow_list_hdls: setting.yesNo(true, 'Handles may be listed.', { whenUnclear: false }),
  max_auth_time: setting.refine(
    setting.integer(20_000, 'Milliseconds in which a challenge must be answered.', { least: 1 }),
    (time, entry) => {
      if (time < 1000) entry.warn(`is ${time} milliseconds. For ${time} seconds write ${time * 1000}`);
      return time;
    },
  ),
  max_session_time: setting.refine(
    setting.integer(86_400_000, `Milliseconds of idleness that end a session; at least ${MINUTE_MS}.`),
    (time, entry) => {
      const complaint = `is ${time} milliseconds, and counts as the least, ${MINUTE_MS}`;
      if (time < MINUTE_MS) entry.warn(`${complaint}. For ${time} seconds write ${time * 1000}`);
      return Math.max(time, MINUTE_MS);
    },
  ),
  require_sessions: setting.yesNo(false, 'Refuse authenticated requests outside a session.'),
  encryption_alg: setting.refine(
    setting.choice(['aes', 'des', 'desede'], 'The session cipher: `aes`, `desede` or `des`.'),
    (name): number => Cipher[name],
  ),

  auto_homed_prefixes: setting.refine(
    setting.list('Homed at each start of a primary. Removing one does not unhome it.'),
    parsePrefixes,
  ),
  independent: setting.yesNoOr(
    '[inferred](deployment.md#independent-services)',
    'Ask no other service, the root included.',
  ),
  allow_recursion: setting.yesNo(false, 'Resolve the handles of other services for clients.'),
  perform_recursion_for_legacy_prefix_referral: setting.yesNo(
    true,
    'Follow a prefix referral for a client too old to.',
    { whenUnclear: false },
  ),
  enable_homed_prefix_na_lookup_optimization: setting.yesNo(true, 'Look up handles of homed prefixes at this site.'),
  preferred_global: setting.text('The IP address of the root server to try first.'),
  ...ROOT_REFRESH_KEY,
  ...TRACE_KEYS,
  template_delimiter: setting.text('Starts the extension of a template handle, if the namespace names none.'),
  namespace: setting.refine(setting.text('The namespace XML to use when the prefix handle has none.'), parseNamespace),
  template_ns_override: setting.yesNo(false, 'Never fetch a prefix handle for its namespace.'),
  enable_status_handle: setting.yesNo(true, 'Answer for `0.SITE/status`.'),
  enable_monitor_daemon: setting.yesNo(false, 'Add load, memory, disk and request counts to `0.SITE/status`.'),
  bdbje_enable_status_handle: setting.yesNo(true, 'Answer for `0.SITE/DB_STATUS`, once `0.NA/0.SITE` is homed.'),
};

export type ServiceSettings = Omit<Parsed<typeof SERVICE_KEYS>, 'independent'> & { readonly independent: boolean };

export function readServiceSettings(block: Settings, type: ServerType, store: StoreConfig): ServiceSettings {
  // Where DSpace holds the handles there is nothing to administer.
  const keys = block.read(
    store.kind === 'dspace' ? { ...SERVICE_KEYS, server_admins: admins(SERVER_ADMINS) } : SERVICE_KEYS,
  );
  const independent = keys.independent ?? (type === 'server' && needsNoOtherService(keys));
  if (independent && type === 'cache') block.reject('independent', 'cannot be yes on a caching server');
  return { ...keys, independent };
}

function needsNoOtherService(keys: Parsed<typeof SERVICE_KEYS>): boolean {
  const lists = Object.keys(ADMIN_LISTS) as (keyof typeof ADMIN_LISTS)[];
  const isLocal = ({ handle }: ValueReference): boolean => keys.auto_homed_prefixes.includes(prefixHandleOf(handle));
  return (
    !keys.allow_na_admins &&
    !keys.allow_recursion &&
    keys.template_ns_override &&
    lists.every((name) => keys[name].every(isLocal))
  );
}

export type ServerType = 'server' | 'cache';
