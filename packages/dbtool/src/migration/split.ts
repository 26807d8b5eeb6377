import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { type HandleRecord, HdlError, type Site, sameValues, UsageError } from '@hdl/core';
import { serverPosition } from '@hdl/core/node';
import { readServerDirectory, type ServerDirectory } from '@hdl/directory';
import { logOf, skipUnknownIds } from '@hdl/replication';
import {
  type IncomingDump,
  lockServerDirectory,
  OWN_QUEUE,
  openStore,
  readStoreConfig,
  type Store,
  storeConfigAt,
} from '@hdl/storage';
import { joinSite, prepareParts, siteOfParts } from './split-site.ts';

const RECORDS_IN_A_COMMIT = 2000;

export interface SplitOptions {
  /** Replace a part's store even if it has handles or values that the source does not. */
  readonly overwrite: boolean;
  readonly onProgress: (handles: number) => void;
}

export interface SplitPart {
  readonly path: string;
  readonly address: string;
  readonly ports: readonly number[];
  readonly handles: number;
}

interface Part {
  readonly directory: ServerDirectory;
  readonly store: Store;
  readonly incoming: IncomingDump;
  readonly records: HandleRecord[];
}

/** Deals the handles of a server directory or a store file out to the servers of a new site. The source is only read. */
export async function splitServer(
  sourcePath: string,
  paths: readonly string[],
  options: SplitOptions,
): Promise<SplitPart[]> {
  checkPaths(sourcePath, paths);
  const closers: (() => unknown)[] = [];
  try {
    const origin = statSync(sourcePath).isDirectory() ? readServerDirectory(sourcePath) : undefined;
    const config = origin ? checkedStoreConfig(origin) : storeConfigAt(sourcePath);
    const source = await openStore(config, { readOnly: true });
    closers.push(() => source.close());
    const directories = await prepareParts(paths, origin);
    const site = siteOfParts(directories, (origin ?? (directories[0] as ServerDirectory)).site);

    const parts: Part[] = [];
    for (const directory of directories) {
      closers.push(lockServerDirectory(directory.path));
      const store = await openStore(checkedStoreConfig(directory));
      closers.push(() => store.close());
      await checkReplaceable(store, directory.path, source, options.overwrite);
      const incoming = await logOf(store).openDump();
      await incoming.restart();
      parts.push({ directory, store, incoming, records: [] });
    }
    return await deal(source, parts, site, options);
  } finally {
    for (const close of closers.reverse()) await close();
  }
}

function checkPaths(source: string, paths: readonly string[]): void {
  if (paths.length < 2) throw new UsageError('Name at least two directories to split into.');
  if (!existsSync(source)) throw new HdlError('FILE', `${source} does not exist.`);
  if (source.endsWith('.jdb')) {
    throw new HdlError('NOT_MIGRATED', `${source} is in Handle.Net's own format.`, {
      remedy: `Run hdl migrate on ${dirname(source)} first, and then split that directory.`,
    });
  }
  const folder = basename(source) === 'handles.sqlite' ? dirname(source) : source;
  const places = [folder, ...paths].map((path) => (existsSync(path) ? realpathSync(path) : resolve(path)));
  const repeated = places.find((place, n) => places.indexOf(place) < n);
  if (repeated)
    throw new UsageError(`${repeated} is named twice. The source and each part need a directory of their own.`);
}

function checkedStoreConfig({ path, serverSettings, findings }: ServerDirectory): ReturnType<typeof readStoreConfig> {
  const config = readStoreConfig(path, serverSettings);
  findings.throwIfProblems();
  return config;
}

async function checkReplaceable(store: Store, path: string, source: Store, overwrite: boolean): Promise<void> {
  if (store.caseSensitive !== source.caseSensitive) {
    throw new HdlError('CASE_RULE', `${path} and the source disagree on "case_sensitive".`, {
      remedy: `Set it to "${source.caseSensitive ? 'yes' : 'no'}" in ${path}.`,
    });
  }
  // It could be the source's own tables under another address, which the split would thin out.
  if (!store.keepsEmptyRecords && (await store.count()) > 0) {
    throw new HdlError('NOT_EMPTY', `The SQL tables of ${path} are not empty.`, {
      remedy: 'Give each part new tables.',
    });
  }
  if (!overwrite) await checkNothingLost(store, path, source);
}

async function checkNothingLost(store: Store, path: string, source: Store): Promise<void> {
  // A directory that was just set up has only its administrator's handle, with a key of its own.
  const isNew = (await store.count()) === 1;
  for await (const records of store.scan()) {
    for (const { handle, values } of records) {
      const original = await source.read(handle);
      if (original && (isNew || sameValues(original.values, values))) continue;
      const loss = original
        ? ' with other values than the source, which the split would replace'
        : ', which the source does not have and the split would delete';
      throw new HdlError('NOT_EMPTY', `${path} holds ${handle}${loss}.`, {
        remedy: 'Choose another directory, or add --yes to replace its handles.',
      });
    }
  }
}

async function deal(source: Store, parts: readonly Part[], site: Site, options: SplitOptions): Promise<SplitPart[]> {
  const versionOfSource = async (): Promise<string> =>
    JSON.stringify([await source.log?.bounds(OWN_QUEUE), await source.count()]);
  const before = await versionOfSource();
  const positions = (await source.log?.positions()) ?? new Map();
  const prefixes = await source.homedPrefixes();
  await dealRecords(source, parts, site, options);
  for (const of of ['handle', 'prefix'] as const) {
    for await (const lastChanges of source.log?.lastChanges(of) ?? []) {
      for (const { incoming } of parts) await incoming.add({ lastChanges }, '');
    }
  }
  if ((await versionOfSource()) !== before) {
    for (const { incoming } of parts) await incoming.restart();
    throw new HdlError('STILL_WRITING', 'The source was changed during the split, so no handle was stored.', {
      remedy: 'Stop its server, or restart it with "read_only_txn_queue" = "yes".',
    });
  }

  const results: SplitPart[] = [];
  for (const [position, { directory, store, incoming, records }] of parts.entries()) {
    await incoming.add({ records, prefixes }, '');
    await incoming.finish(positions, { merge: false });
    // The source's mirrors would take a part's numbers for the source's own.
    if (site.primary) await skipUnknownIds(logOf(store));
    joinSite(directory, site, position);
    const { address, interfaces } = directory.server;
    const ports = [...new Set(interfaces.map(({ port }) => port))];
    results.push({ path: directory.path, address, ports, handles: await store.count() });
  }
  return results;
}

/** Leaves the last records of each part for its final commit. */
async function dealRecords(
  source: Store,
  parts: readonly Part[],
  site: Site,
  { onProgress }: SplitOptions,
): Promise<void> {
  let count = 0;
  for await (const records of source.scan()) {
    for (const record of records)
      parts[serverPosition(record.handle, site.hashOption, parts.length)]?.records.push(record);
    for (const part of parts) {
      if (part.records.length >= RECORDS_IN_A_COMMIT) await part.incoming.add({ records: part.records.splice(0) }, '');
    }
    count += records.length;
    onProgress(count);
  }
}
