import { type Clock, HdlError, messageOf } from '@hdl/core';
import type { Backend } from './backend.ts';
import { checkpoint } from './backup-files.ts';
import type { StoreConfig } from './config.ts';
import { readOnlyError, type Warn } from './errors.ts';
import { GroupCommit } from './group-commit.ts';
import { TableChangeLog } from './log/change-log.ts';
import { LogHistory } from './log/history.ts';
import { applyWrites } from './log/writing.ts';
import type { Store, Write, WriteResult } from './store.ts';

/** Bounds the time for which one commit keeps resolution waiting. */
const MAX_GROUP = 256;
/** Extensions follow the queue even where no mirror may. */
const UNSERVED_QUEUE_MS = 86_400_000;
const FIRST_HOUSEKEEPING_MS = 1000;
const HOUSEKEEPING_INTERVAL_MS = 3_600_000;

/** Adds grouped writes, the change log and history to a back end. */
export function loggedStore(backend: Backend, config: StoreConfig, clock: Clock, warn: Warn): Store {
  const settings = config.log;
  const { name, caseSensitive, readOnly, keepsEmptyRecords, sharesRecords } = backend;
  const rules = { caseSensitive, keepsEmptyRecords, sharesRecords, keepsHistory: settings.historyMs > 0, clock };
  const log = new TableChangeLog(backend, rules);
  const history = new LogHistory(backend, settings.historyMs, clock);
  const commits: GroupCommit<Write, WriteResult> = new GroupCommit(
    backend.rollsBack ? MAX_GROUP : 1,
    async (writes) => {
      const handles = writes.map(({ handle }) => handle);
      const results = await backend.transact((transaction) => applyWrites(transaction, writes, rules), handles);
      if (results.includes('written')) commits.failure = undefined;
      return results;
    },
  );
  let closed = false;

  async function keepHouse(): Promise<void> {
    try {
      if (!settings.servesPullers) await log.pruneForPullers(clock() - UNSERVED_QUEUE_MS);
      if (Number.isFinite(settings.historyMs)) await history.expire();
    } catch (error) {
      if (!closed) warn(`Could not clear old entries from the change log: ${messageOf(error)}`);
    }
    if (!closed) housekeeping = setTimeout(keepHouse, HOUSEKEEPING_INTERVAL_MS).unref();
  }
  let housekeeping = readOnly ? undefined : setTimeout(keepHouse, FIRST_HOUSEKEEPING_MS).unref();

  return {
    name,
    caseSensitive,
    readOnly,
    keepsEmptyRecords,
    clock,
    ...(config.kind === 'dspace' ? { log: undefined, history: undefined } : { log, history }),
    read: (handle) => backend.read(handle),
    isHomed: (prefixHandle) => backend.isHomed(prefixHandle),
    homedPrefixes: () => backend.homedPrefixes(),
    count: (prefix) => backend.count(prefix),
    names: (prefix, page) => backend.names(prefix, page),
    scan: (after) => backend.scan(after),
    search: (query, pace) => backend.search(query, pace),
    checkpoint: (target) => checkpoint(backend, config, target),
    write(write) {
      if (readOnly) return Promise.reject(readOnlyError(name));
      if (closed) return Promise.reject(new HdlError('STORE_CLOSED', `The ${name} storage is closed.`));
      return commits.add(write);
    },
    async checkHealth() {
      await backend.checkHealth();
      // A database that answers again is well. A full or locked file shows only in a write.
      if (commits.failure?.code.startsWith('STORE_')) throw commits.failure;
    },
    async close() {
      if (closed) return;
      closed = true;
      clearTimeout(housekeeping);
      await commits.idle();
      await backend.close();
    },
  };
}
