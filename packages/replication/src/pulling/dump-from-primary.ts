import type { Resolver } from '@hdl/client';
import { HdlError, hasCode } from '@hdl/core';
import type { AskPassphrase } from '@hdl/core/node';
import type { ServerDirectory } from '@hdl/directory';
import { finishMigration, lockServerDirectory, openStore, type Store, type StoreConfig } from '@hdl/storage';
import type { DumpTotals } from '../receiving/receive-dump.ts';
import { isSameServer, type NamedSite, sitesIn } from '../sources/sources.ts';
import { loadCredentials } from './settings.ts';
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

/**
 * Replaces the content of a stopped server with a dump from its source. If that fails, the old content stays. Read the
 * directory with `needsPull`.
 */
export async function dumpFromPrimary(
  directory: ServerDirectory,
  options: DumpFromPrimaryOptions,
): Promise<DumpTotals> {
  const { path, site, store: config } = directory;
  const { pulls, pull: settings, timeoutMs } = directory.replication;
  if (!settings || (site.primary && !pulls)) {
    throw new HdlError('NOT_A_MIRROR', `${path} is a primary that pulls from no other server.`, {
      remedy: 'For a mirror, set "primarySite" to false in its siteinfo.json.',
    });
  }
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
    if (!mayMigrate || !hasCode(error, 'NOT_MIGRATED')) throw error;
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
