import type { Resolver } from '@hdl/client';
import { codeOf, HdlError } from '@hdl/core';
import type { AskPassphrase, ServerDirectory } from '@hdl/directory';
import {
  finishMigration,
  lockServerDirectory,
  openStore,
  readStoreConfig,
  type Store,
  type StoreConfig,
} from '@hdl/storage';
import type { DumpTotals } from '../receiving/receive-dump.ts';
import { loadCredentials, readPullSettings, readReplicationSettings } from '../settings.ts';
import { isSameServer, type NamedSite, pullsFromOthers, sitesIn } from '../sources/sources.ts';
import { StateFiles } from './state-files.ts';
import { Upstream } from './upstream.ts';

export interface DumpFromPrimaryOptions {
  /** Keep the handles that the source does not have. */
  readonly merge: boolean;
  /** Dump only from a source that this handle lists too. */
  readonly serviceHandle: string | undefined;
  readonly resolver: Resolver | undefined;
  readonly askPassphrase: AskPassphrase;
  readonly onProgress: (handles: number) => void;
  readonly warn: (message: string) => void;
}

/** Replaces the content of a stopped server with a dump from its source. If that fails, the old content stays. */
export async function dumpFromPrimary(
  directory: ServerDirectory,
  options: DumpFromPrimaryOptions,
): Promise<DumpTotals> {
  const { path, serverSettings, site } = directory;
  if (site.primary && !pullsFromOthers(serverSettings, site)) {
    throw new HdlError('NOT_A_MIRROR', `${path} is a primary that pulls from no other server.`, {
      remedy: 'For a mirror, set "primarySite" to false in its siteinfo.json.',
    });
  }
  const { timeoutMs, pull: settings = readPullSettings(directory) } = readReplicationSettings(directory);
  const config = readStoreConfig(path, serverSettings);
  directory.findings.throwIfProblems();
  const credentials = await loadCredentials(settings, options.askPassphrase);

  const unlock = lockServerDirectory(path);
  let [store, upstream]: [Store?, Upstream?] = [];
  try {
    const opened = await openBesideHandleNet(config, !site.primary && !options.merge, options.warn);
    store = opened.store;
    upstream = new Upstream({ ...options, directory, store, settings, credentials, timeoutMs });
    const totals = await upstream.dump(
      await chooseSources(upstream, options.serviceHandle),
      options.merge,
      options.onProgress,
    );
    if (opened.migrating) await finishMigration(config);
    const files = new StateFiles(directory);
    files.writePositions(await upstream.log.positions());
    files.forgetCondition();
    return totals;
  } finally {
    upstream?.close();
    await store?.close();
    unlock();
  }
}

/** A mirror's own copy need not be migrated when a whole new one is coming. */
async function openBesideHandleNet(
  config: StoreConfig,
  mayMigrate: boolean,
  warn: (message: string) => void,
): Promise<{ store: Store; migrating: boolean }> {
  try {
    return { store: await openStore(config, { warn }), migrating: false };
  } catch (error) {
    if (!mayMigrate || codeOf(error) !== 'NOT_MIGRATED') throw error;
    return { store: await openStore(config, { warn, migrating: true }), migrating: true };
  }
}

async function chooseSources(upstream: Upstream, serviceHandle: string | undefined): Promise<readonly NamedSite[]> {
  const sources = await upstream.findSources();
  if (!serviceHandle) return sources;
  const listed = sitesIn(await upstream.lookUp(serviceHandle), serviceHandle).flatMap(({ site }) => site.servers);
  const chosen = sources.filter(({ site }) => site.servers.some((a) => listed.some((b) => isSameServer(a, b))));
  if (chosen.length > 0) return chosen;
  throw new HdlError('NO_SOURCE', `${serviceHandle} lists none of the sites that this server pulls from.`);
}
