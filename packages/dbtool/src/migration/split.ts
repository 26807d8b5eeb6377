import { existsSync, realpathSync, statSync } from 'node:fs';
import { basename, dirname, resolve } from 'node:path';
import { HdlError, type Site, sameValues, UsageError } from '@hdl/core';
import { serverPosition } from '@hdl/core/node';
import { checkedStoreConfig, readServerDirectory, type ServerDirectory } from '@hdl/directory';
import { logOf, skipUnknownIds } from '@hdl/replication';
import {
  contentOf,
  copyContent,
  type IncomingDump,
  lockServerDirectory,
  OWN_QUEUE,
  openStore,
  type Store,
  storeConfigAt,
} from '@hdl/storage';
import { STORE_FILE } from '@hdl/storage/settings';
import { joinSite, prepareParts, siteOfParts } from './split-site.ts';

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
      parts.push({ directory, store, incoming: await logOf(store).openDump() });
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
  const folder = basename(source) === STORE_FILE ? dirname(source) : source;
  const places = [folder, ...paths].map((path) => (existsSync(path) ? realpathSync(path) : resolve(path)));
  const repeated = places.find((place, n) => places.indexOf(place) < n);
  if (repeated)
    throw new UsageError(`${repeated} is named twice. The source and each part need a directory of their own.`);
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
  await copyContent({
    content: contentOf(source),
    state: source.log,
    targets: parts.map(({ incoming }) => incoming),
    targetOf: ({ handle }) => serverPosition(handle, site.hashOption, parts.length),
    onProgress: options.onProgress,
    async beforeFinish() {
      if ((await versionOfSource()) === before) return;
      throw new HdlError('STILL_WRITING', 'The source was changed during the split, so no handle was stored.', {
        remedy: 'Stop its server, or restart it with "read_only_txn_queue" = "yes".',
      });
    },
  });

  const results: SplitPart[] = [];
  for (const [position, { directory, store }] of parts.entries()) {
    // The source's mirrors would take a part's numbers for the source's own.
    if (site.primary) await skipUnknownIds(logOf(store));
    joinSite(directory, site, position);
    const { address, interfaces } = directory.server;
    const ports = [...new Set(interfaces.map(({ port }) => port))];
    results.push({ path: directory.path, address, ports, handles: await store.count() });
  }
  return results;
}
