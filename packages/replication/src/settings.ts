import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { foldCase, HdlError, MAX_INDEX, prefixOf, type Settings, toBarePrefix, type ValueReference } from '@hdl/core';
import { type Credentials, readPrivateKeyFile, readSmallFile } from '@hdl/core/node';
import { type AskPassphrase, FileName, type ServerDirectory } from '@hdl/directory';
import type { LastChange } from '@hdl/storage';
import { pullsFromOthers, readSourceFile, readSourceRule, type SourceRule } from './sources/sources.ts';

const SECRET_FILE = 'replsec.bin';
const LONGEST_TIMER_MS = 0x7fffffff;

export interface PullSettings {
  readonly rule: SourceRule;
  readonly identity: ValueReference;
  readonly keyFile: string;
  readonly intervalMs: number;
  readonly startTime: number | undefined;
  readonly allQueues: boolean;
  /** Bare and folded. Empty: all. */
  readonly prefixes: readonly string[];
}

export interface ReplicationSettings {
  readonly servesPullers: boolean;
  readonly relays: boolean;
  readonly daysToKeep: number;
  readonly timeoutMs: number;
  /** Absent on a server that does not pull. */
  readonly pull: PullSettings | undefined;
}

/** What is wrong goes to the directory's findings. */
export function readReplicationSettings(directory: ServerDirectory): ReplicationSettings {
  const settings = directory.serverSettings;
  return {
    servesPullers: settings.boolean('enable_txn_queue', true, false),
    relays: settings.boolean('replication_keep_other_transactions', true),
    daysToKeep: settings.integer('txnlog_num_days_to_keep', 0),
    timeoutMs: settings.integer('replication_timeout', 300_000, 0, LONGEST_TIMER_MS),
    pull:
      directory.service.type === 'server' && pullsFromOthers(settings, directory.site)
        ? readPullSettings(directory)
        : undefined,
  };
}

export function readPullSettings({ path, serverSettings: settings }: ServerDirectory): PullSettings {
  const rule = readSourceRule(path, settings);
  if (rule.kind === 'file') checkSourceFile(path, settings);
  return {
    rule,
    ...readIdentity(path, settings),
    intervalMs: settings.integer('replication_interval', 30_000, 1, LONGEST_TIMER_MS),
    startTime: readStartTime(settings),
    allQueues: settings.boolean('replication_pull_other_transactions', false),
    prefixes: settings.strings('replication_accept_prefixes').map((prefix) => foldCase(toBarePrefix(prefix.trim()))),
  };
}

function checkSourceFile(path: string, settings: Settings): void {
  try {
    if (readSourceFile(path) || settings.has('replication_site_handle_value')) return;
    const remedy = 'Copy the primary\'s siteinfo.json to txnsrcsv.json, or set "replication_sites_handle"';
    settings.findings.problems.push(`${path}: this server pulls from others, but has no source. ${remedy}.`);
  } catch (error) {
    if (!(error instanceof HdlError)) throw error;
    settings.findings.problems.push(error.message);
  }
}

function readIdentity(path: string, settings: Settings): Pick<PullSettings, 'identity' | 'keyFile'> {
  const key = 'replication_authentication';
  const text = settings.string(key)?.trim();
  const [, kind, index, handle = ''] = /^(privatekey|secretkey):(\d+):(.+)$/is.exec(text ?? '') ?? [];
  const keyFile = join(path, kind?.toLowerCase() === 'secretkey' ? SECRET_FILE : FileName.replicationKey);
  if (!kind || Number(index) > MAX_INDEX) {
    // The text is not repeated: someone may have put the secret itself there.
    const problem = text === undefined ? 'is missing' : 'cannot be read';
    settings.reject(key, `${problem}. Write the identity to pull as, like "privatekey:301:0.NA/12345"`);
  } else if (!existsSync(keyFile)) settings.reject(key, `needs the key in ${keyFile}, which does not exist`);
  return { identity: { index: Number(index), handle }, keyFile };
}

function readStartTime(settings: Settings): number | undefined {
  const text = settings.string('replication_start_time')?.trim();
  if (!text) return undefined;
  // JavaScript takes a date without a time as UTC, and one with a time as local.
  const time = /^\d{4}-\d\d-\d\d/.test(text) ? Date.parse(text.length === 10 ? `${text}T00:00` : text) : Number.NaN;
  if (!Number.isNaN(time)) return time;
  settings.reject('replication_start_time', `is "${text}", but must be a time like 2030-01-31T02:00:00`);
  return undefined;
}

export async function loadCredentials({ identity, keyFile }: PullSettings, ask: AskPassphrase): Promise<Credentials> {
  if (keyFile.endsWith(SECRET_FILE)) return { ...identity, secret: readSmallFile(keyFile) };
  return { ...identity, key: await readPrivateKeyFile(keyFile, () => ask(keyFile)) };
}

export function acceptsPrefix({ prefixes }: PullSettings, of: LastChange['of'], handle: string): boolean {
  return (
    prefixes.length === 0 || prefixes.includes(foldCase(of === 'prefix' ? toBarePrefix(handle) : prefixOf(handle)))
  );
}

/** Rounds are at the start time plus whole intervals. */
export function delayOfFirstRound({ startTime, intervalMs }: PullSettings, now: number): number {
  if (startTime === undefined) return 0;
  return startTime >= now ? startTime - now : (intervalMs - ((now - startTime) % intervalMs)) % intervalMs;
}
