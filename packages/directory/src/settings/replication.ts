// The keys of `server_config` on replication, and the files that they need.

import { existsSync } from 'node:fs';
import { join } from 'node:path';
import {
  decodeSiteFile,
  type Entry,
  foldCase,
  HdlError,
  MAX_INDEX,
  MAX_TIMER_MS,
  parseReference,
  type Settings,
  type Site,
  setting,
  toBarePrefix,
  type ValueReference,
} from '@hdl/core';
import { readFileAs } from '@hdl/core/node';
import { FileName } from '../file-names.ts';

function parseSiteValue(text: string | undefined, entry: Entry): ValueReference | undefined {
  if (text && /^\d{1,9}:./.test(text)) return parseReference(text);
  if (text) entry.reject(`is "${text}", but must be like 1:0.NA/12345`);
  return undefined;
}

function parseAuthentication(text: string | undefined, entry: Entry): PullIdentity | undefined {
  const [, kind, index, handle = ''] = /^(privatekey|secretkey):(\d+):(.+)$/is.exec(text ?? '') ?? [];
  if (kind && Number(index) <= MAX_INDEX)
    return { index: Number(index), handle, bySecret: kind.toLowerCase() === 'secretkey' };
  // The text is not repeated: someone may have put the secret itself there.
  const problem = text === undefined ? 'is missing' : 'cannot be read';
  entry.reject(`${problem}. Write the identity to pull as, like "privatekey:301:0.NA/12345"`);
  return undefined;
}

function parseStartTime(text: string | undefined, entry: Entry): number | undefined {
  if (!text) return undefined;
  // JavaScript takes a date without a time as UTC, and one with a time as local.
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text.length === 10 ? `${text}T00:00` : text) : Number.NaN;
  if (!Number.isNaN(time)) return time;
  entry.reject(`is "${text}", but must be a time like 2030-01-31T02:00:00`);
  return undefined;
}

const COMMON_KEYS = {
  do_replication: setting.yesNoOr(
    'by the site',
    'Pull from other servers. Yes on a mirror and among several primaries.',
  ),
  replication_timeout: setting.integer(300_000, 'Milliseconds of silence after which a source is given up.', {
    most: MAX_TIMER_MS,
  }),
  replication_keep_other_transactions: setting.yesNo(true, 'Let other servers pull from this mirror.'),
  txnlog_num_days_to_keep: setting.integer(0, 'Days for which mirrors can fetch a change; 0 is for ever.'),
};

const SOURCE_HANDLE_KEY = {
  replication_sites_handle: setting.filledIn(setting.text('A handle whose primary HS_SITE values are the sources.')),
};

const SOURCE_VALUE_KEY = {
  replication_site_handle_value: setting.refine(
    setting.text('One HS_SITE value, as `INDEX:HANDLE`, that is the source.'),
    parseSiteValue,
  ),
};

const PULL_KEYS = {
  replication_authentication: setting.refine(
    setting.filledIn(setting.text('`privatekey:INDEX:HANDLE` or `secretkey:INDEX:HANDLE`, to pull as.')),
    parseAuthentication,
  ),
  replication_interval: setting.integer(30_000, 'Milliseconds between rounds.', { least: 1, most: MAX_TIMER_MS }),
  replication_start_time: setting.refine(
    setting.text('An ISO 8601 time from which the rounds are counted.', 'at once'),
    parseStartTime,
  ),
  replication_accept_prefixes: setting.list('The only prefixes to copy.', 'all'),
  replication_pull_other_transactions: setting.yesNo(false, 'Take the changes of all primaries from one source.'),
};

export const REPLICATION_KEYS = { ...COMMON_KEYS, ...SOURCE_HANDLE_KEY, ...SOURCE_VALUE_KEY, ...PULL_KEYS };

interface PullIdentity extends ValueReference {
  readonly bySecret: boolean;
}

export type SourceRule =
  | { readonly kind: 'primariesOf'; readonly handle: string }
  | { readonly kind: 'value'; readonly handle: string; readonly index: number }
  | { readonly kind: 'file'; readonly folder: string };

/** The site in txnsrcsv.bin or txnsrcsv.json, if the folder has either. */
export function readSourceFile(folder: string): Site | undefined {
  const file = [FileName.replicationSource, FileName.replicationSourceJson]
    .map((name) => join(folder, name))
    .find(existsSync);
  return file === undefined ? undefined : readFileAs(file, decodeSiteFile);
}

export interface PullSettings {
  readonly rule: SourceRule;
  readonly identity: PullIdentity;
  readonly keyFile: string;
  readonly intervalMs: number;
  readonly startTime: number | undefined;
  readonly allQueues: boolean;
  /** Bare and folded. Empty: all. */
  readonly prefixes: readonly string[];
}

export interface ReplicationSettings {
  /** Whether the server pulls from others as it runs. */
  readonly pulls: boolean;
  readonly relays: boolean;
  readonly daysToKeep: number;
  readonly timeoutMs: number;
  /** Absent on a server that does not pull, unless the reader was asked for it. */
  readonly pull: PullSettings | undefined;
}

export function readReplicationSettings(
  path: string,
  block: Settings,
  site: Site,
  { mayPull, needsPull }: { readonly mayPull: boolean; readonly needsPull: boolean },
): ReplicationSettings {
  const keys = block.read(COMMON_KEYS);
  const pulls = mayPull && (keys.do_replication ?? (!site.primary || site.multiPrimary));
  return {
    pulls,
    relays: keys.replication_keep_other_transactions,
    daysToKeep: keys.txnlog_num_days_to_keep,
    timeoutMs: keys.replication_timeout,
    pull: pulls || needsPull ? readPullSettings(path, block) : undefined,
  };
}

function readPullSettings(path: string, block: Settings): PullSettings {
  const rule = readSourceRule(path, block);
  const keys = block.read(PULL_KEYS);
  const identity = keys.replication_authentication;
  const keyFile = join(path, identity?.bySecret ? FileName.replicationSecret : FileName.replicationKey);
  if (identity && !existsSync(keyFile)) {
    block.reject('replication_authentication', `needs the key in ${keyFile}, which does not exist`);
  }
  return {
    rule,
    identity: identity ?? { index: 0, handle: '', bySecret: false },
    keyFile,
    intervalMs: keys.replication_interval,
    startTime: keys.replication_start_time,
    allQueues: keys.replication_pull_other_transactions,
    prefixes: keys.replication_accept_prefixes.map((prefix) => foldCase(toBarePrefix(prefix))),
  };
}

function readSourceRule(path: string, block: Settings): SourceRule {
  const handle = block.read(SOURCE_HANDLE_KEY).replication_sites_handle;
  if (handle) return { kind: 'primariesOf', handle };
  const value = block.read(SOURCE_VALUE_KEY).replication_site_handle_value;
  if (value) return { kind: 'value', ...value };
  try {
    const remedy = `Copy the primary's siteinfo.json to ${FileName.replicationSourceJson}, or set "replication_sites_handle"`;
    if (!readSourceFile(path))
      block.findings.problems.push(`${path}: this server pulls from others, but has no source. ${remedy}.`);
  } catch (error) {
    if (!(error instanceof HdlError)) throw error;
    block.findings.problems.push(error.message);
  }
  return { kind: 'file', folder: path };
}
