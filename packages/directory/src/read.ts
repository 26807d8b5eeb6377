import { existsSync } from 'node:fs';
import { basename, dirname, join, resolve } from 'node:path';
import { NETWORK_KEYS } from '@hdl/client/settings';
import { Findings, HdlError, Settings } from '@hdl/core';
import { readDctFile } from '@hdl/core/node';
import type { StoreConfig } from '@hdl/storage';
import { readStoreConfig } from '@hdl/storage/settings';
import { FileName } from './file-names.ts';
import { EXTENSIONS_BLOCK } from './settings/extensions.ts';
import { readHttpSettings } from './settings/http.ts';
import { readListeners } from './settings/listeners.ts';
import { readLogConfig } from './settings/logs.ts';
import { readReplicationSettings } from './settings/replication.ts';
import { readServiceSettings } from './settings/service.ts';
import { SERVER_BLOCK, SERVER_TYPE_KEY } from './settings/tables.ts';
import { warnOfUnusedKeys } from './settings/unused-keys.ts';
import { readOwnSite } from './site-record.ts';
import type { ServerDirectory } from './types.ts';

export interface ReadOptions {
  /** Read and check the settings for pulling, also if the server does not pull as it runs. */
  readonly needsPull?: boolean;
}

/**
 * Reads config.dct and the site record, for the server and for every tool. Keys are judged only where they are in use,
 * and problems are noted in the result's `findings`. It throws, naming every problem found so far, only if the files
 * cannot be read or do not say which server this is.
 */
export function readServerDirectory(given: string, { needsPull = false }: ReadOptions = {}): ServerDirectory {
  const path = resolve(basename(given) === FileName.config ? dirname(given) : given);
  const top = readConfig(path);
  const { findings } = top;
  const type = top.read(SERVER_TYPE_KEY).server_type;
  const blockName = `${type}_config`;
  if (!top.has(blockName)) top.reject(blockName, 'is missing. Add the block, with "this_server_id" in it');
  const block = top.readOne(blockName, SERVER_BLOCK);

  const own = readOwnSite(path, block);
  const storeFindings = new Findings();
  const store = readStoreConfig(path, block.notingIn(storeFindings));
  const settings = readServiceSettings(block, type, store);
  findings.add(storeFindings);
  const listeners = readListeners(top, own?.server);
  const http = readHttpSettings(
    block,
    listeners.some(({ kind }) => kind === 'http'),
  );
  const logs = readLogConfig(path, top);
  const { extensions } = block.read(EXTENSIONS_BLOCK);
  warnOfUnusedKeys(top);
  if (!own) {
    // A misspelt key may be the cause, and the caller gets no findings to show.
    const { code, message } = findings.asError();
    throw new HdlError(code, [message, ...findings.warnings.map((warning) => `Warning: ${warning}`)].join('\n'));
  }
  const replication = readReplicationSettings(path, block, own.site, { mayPull: type === 'server', needsPull });
  const sendsRequests = !settings.independent || replication.pull || own.site.servers.length > 1;
  const network = sendsRequests ? top.readGiven(NETWORK_KEYS) : {};
  return {
    path,
    findings,
    ...own,
    type,
    settings,
    http,
    listeners,
    logs,
    network,
    replication,
    extensions,
    store,
    storeFindings,
  };
}

/** Only the storage settings have to be right: a store is often filled before the rest of config.dct is. */
export function checkedStoreConfig({ store, storeFindings }: ServerDirectory): StoreConfig {
  storeFindings.throwIfProblems();
  return store;
}

function readConfig(path: string): Settings {
  const file = join(path, FileName.config);
  if (!existsSync(file) && !existsSync(`${file}.safe`)) {
    const problem = existsSync(path) ? `it has no ${FileName.config}` : 'there is no such folder';
    throw new HdlError('NO_SERVER_DIRECTORY', `${path} is not a server directory: ${problem}.`, {
      remedy: 'Name the directory of your server, or make one with: hdl setup-server DIR',
    });
  }
  const settings = new Settings(readDctFile(file), file);
  if (existsSync(`${file}.safe`)) {
    settings.findings.warnings.push(`${file}.safe is read in place of ${FileName.config}. Delete it if it is stale.`);
  }
  return settings;
}
