// The handles under 0.SITE, in which a server describes itself.
import { statfs } from 'node:fs/promises';
import { freemem, hostname, loadavg, totalmem } from 'node:os';
import { getHeapStatistics } from 'node:v8';
import { Flag, foldCase, type HandleValue, makeValue, nowInSeconds, refuse, SECRET_PERMISSIONS } from '@hdl/core';
import type { Replication } from '@hdl/replication';
import { VERSION } from '../version.ts';
import type { Access } from './access.ts';
import type { ServerParts } from './parts.ts';
import type { Call, Outcome } from './types.ts';

const STATUS = '0.SITE/STATUS';
const DATABASE_STATUS = '0.SITE/DB_STATUS';

export class Status {
  private readonly parts: ServerParts;
  private readonly access: Access;
  private readonly replication: Replication;

  constructor(parts: ServerParts, access: Access, replication: Replication) {
    this.parts = parts;
    this.access = access;
    this.replication = replication;
  }

  isStatusHandle(handle: string): boolean {
    return handle[0] === '0' && foldCase(handle) === STATUS;
  }

  async resolve(handle: string, call: Call): Promise<Outcome> {
    const { settings } = this.parts.directory;
    if (!settings.enable_status_handle) return refuse('handleNotFound');
    if (call.flags & Flag.publicOnly) return refuse('valuesNotFound');
    const refusal = await this.access.checkList(call, settings.status_handle_admins);
    if (refusal) return refusal;

    const forAdmins = { permissions: SECRET_PERMISSIONS, timestamp: nowInSeconds() };
    const values = [makeValue(1, 'CNRI.SERVER_STATUS', this.summary(), forAdmins)];
    if (settings.enable_monitor_daemon)
      values.push(makeValue(2, 'CNRI.SERVER_STATUS', JSON.stringify(await this.machine()), forAdmins));
    values.push(makeValue(3, 'CNRI.REPLICATION_STATUS', JSON.stringify(await this.replication.status()), forAdmins));
    return { kind: 'values', handle, values };
  }

  /** Anyone may read this, so it names no path and costs no query. */
  databaseValues(handle: string): readonly HandleValue[] | undefined {
    const { store, directory } = this.parts;
    if (handle[0] !== '0' || foldCase(handle) !== DATABASE_STATUS || !directory.settings.bdbje_enable_status_handle)
      return undefined;
    const summary = `storage=${store.name}; readOnly=${store.readOnly}; caseSensitive=${store.caseSensitive}`;
    return [makeValue(1, 'BDBJE_STATUS', summary, { timestamp: nowInSeconds() })];
  }

  private summary(): string {
    const { total_heap_size: total, used_heap_size: used, heap_size_limit: limit } = getHeapStatistics();
    const { startedAt, requests } = this.parts.stats;
    return `freemem=${total - used}; totalmem=${total}; maxmem=${limit}; runtime=${Date.now() - startedAt}; numreqs=${requests.total}`;
  }

  private async machine(): Promise<object> {
    const { directory, stats, store } = this.parts;
    const { bsize, blocks, bfree, bavail } = await statfs(directory.path);
    return {
      version: VERSION,
      loadAvg: loadavg(),
      domainName: hostname(),
      mem: { used: totalmem() - freemem(), free: freemem() },
      diskInfo: [{ name: `server:${directory.path}`, free: bavail * bsize, used: (blocks - bfree) * bsize }],
      isReadOnly: store.readOnly,
      startTime: stats.startedAt,
      requests: stats.requests,
      lastUpdate: Date.now(),
    };
  }
}
