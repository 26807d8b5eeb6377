import { appendFileSync, closeSync, fstatSync, ftruncateSync, openSync, type Stats } from 'node:fs';
import { resolve } from 'node:path';
import { UsageError } from '@hdl/core';
import { fileError } from '@hdl/core/node';

export interface LogPosition {
  readonly path: string;
  readonly bytes: number;
}

export class LogFile {
  private readonly descriptor: number;
  private readonly path: string;
  private bytes = 0;

  /** Empties the file, or cuts it back to where the checkpoint of an interrupted run has it. */
  constructor(path: string, batch: Stats | undefined, resumeAt: LogPosition | undefined) {
    this.path = resolve(path);
    this.descriptor = this.attempt(() => openSync(path, 'a'));
    const stats = fstatSync(this.descriptor);
    if (stats.ino === batch?.ino && stats.dev === batch.dev) {
      throw new UsageError('The log would overwrite the batch file.', { remedy: 'Give the log another name.' });
    }
    if (resumeAt?.path === this.path) this.bytes = Math.min(stats.size, resumeAt.bytes);
    if (stats.isFile()) this.attempt(() => ftruncateSync(this.descriptor, this.bytes));
  }

  get position(): LogPosition {
    return { path: this.path, bytes: this.bytes };
  }

  write(text: string): void {
    const bytes = Buffer.from(text);
    this.attempt(() => appendFileSync(this.descriptor, bytes));
    this.bytes += bytes.length;
  }

  close(): void {
    closeSync(this.descriptor);
  }

  private attempt<T>(action: () => T): T {
    try {
      return action();
    } catch (cause) {
      throw fileError('write', this.path, cause);
    }
  }
}
