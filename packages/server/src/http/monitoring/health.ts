import { setTimeout as sleep } from 'node:timers/promises';
import { messageOf, ResponseCode } from '@hdl/core';
import type { ServerContext } from '../../context.ts';
import { type ApiResponse, jsonAnswer } from '../api/answers.ts';

const STORAGE_PATIENCE_MS = 5000;

export class Health {
  private readonly context: ServerContext;
  private checking: Promise<boolean> | undefined;
  private wasUp = true;

  constructor(context: ServerContext) {
    this.context = context;
  }

  /** Anyone may ask, so the answer names no cause. */
  async answer(): Promise<ApiResponse> {
    const storage = (await this.isStorageUp()) ? 'ok' : 'failing';
    const { stale, sources } = this.context.replication.health();
    const checks = { storage, ...((stale || sources.length > 0) && { replication: stale ? 'stale' : 'ok' }) };
    const answer =
      storage === 'ok' && !stale
        ? jsonAnswer(200, ResponseCode.success, { status: 'ok', checks })
        : jsonAnswer(503, ResponseCode.serverError, { status: 'failing', checks });
    return { ...answer, headers: { 'Cache-Control': 'no-store' } };
  }

  /** Callers share one check, so that they cannot pile work on a database that hangs. */
  isStorageUp(): Promise<boolean> {
    if (!this.checking) {
      const check = this.check().finally(() => {
        this.checking = undefined;
      });
      this.checking = Promise.race([check, sleep(STORAGE_PATIENCE_MS, false, { ref: false })]);
    }
    return this.checking;
  }

  private async check(): Promise<boolean> {
    const { store, logs } = this.context;
    try {
      await store.checkHealth();
      this.wasUp = true;
    } catch (error) {
      if (this.wasUp) logs.errors.warn(`The storage failed its health check: ${messageOf(error)}`);
      this.wasUp = false;
    }
    return this.wasUp;
  }
}
