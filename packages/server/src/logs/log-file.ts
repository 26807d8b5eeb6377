import { mkdir, open } from 'node:fs/promises';
import { dirname } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { codeOf } from '@hdl/core';
import { fileError } from '@hdl/core/node';

const BATCH_LENGTH = 64 << 10;
const BATCH_DELAY_MS = 200;
export const MAX_WAITING_BYTES = 16 << 20;
const CLOSE_PATIENCE_MS = 5000;

interface Batch {
  readonly path: string;
  readonly bytes: Buffer[];
  lines: number;
}

/** Appends lines in batches, off the event loop. What the disk cannot take is dropped and counted. */
export class LogFile {
  private readonly currentPath: () => string;
  private readonly report: (trouble: string) => void;
  private text = '';
  private lines = 0;
  private timer: NodeJS.Timeout | undefined;
  private readonly waiting: Batch[] = [];
  private waitingBytes = 0;
  private writing: Promise<void> | undefined;
  private lostLines = 0;
  private failing = false;

  constructor(currentPath: () => string, report: (trouble: string) => void) {
    this.currentPath = currentPath;
    this.report = report;
    // An empty batch makes the file, and shows at the start whether it can be written.
    this.enqueue(Buffer.alloc(0), 0);
  }

  append(line: string): void {
    this.text += line;
    this.lines++;
    if (this.text.length >= BATCH_LENGTH) this.endBatch();
    else this.timer ??= setTimeout(() => this.endBatch(), BATCH_DELAY_MS);
  }

  /** Sends what has been appended on its way to the current file. */
  endBatch(): void {
    clearTimeout(this.timer);
    this.timer = undefined;
    if (this.lines === 0) return;
    if (this.waitingBytes < MAX_WAITING_BYTES) this.enqueue(Buffer.from(this.text), this.lines);
    else this.lostLines += this.lines;
    this.text = '';
    this.lines = 0;
  }

  async close(): Promise<void> {
    this.endBatch();
    await Promise.race([this.writing, sleep(CLOSE_PATIENCE_MS, undefined, { ref: false })]);
  }

  private enqueue(bytes: Buffer, lines: number): void {
    const path = this.currentPath();
    const last = this.waiting.at(-1);
    if (last?.path === path) {
      last.bytes.push(bytes);
      last.lines += lines;
    } else this.waiting.push({ path, bytes: [bytes], lines });
    this.waitingBytes += bytes.length;
    this.writing ??= this.writeWaiting();
  }

  private async writeWaiting(): Promise<void> {
    for (let batch = this.waiting.shift(); batch; batch = this.waiting.shift()) {
      const bytes = Buffer.concat(batch.bytes);
      try {
        await appendWhole(batch.path, bytes);
        if (this.lostLines > 0) this.report(`${this.lostLines} lines could not be written to ${batch.path}.`);
        this.lostLines = 0;
        this.failing = false;
      } catch (cause) {
        if (!this.failing) this.report(`${fileError('write', batch.path, cause).message} Its lines are dropped.`);
        this.lostLines += batch.lines;
        this.failing = true;
      }
      this.waitingBytes -= bytes.length;
    }
    this.writing = undefined;
  }
}

/** The file is opened anew each time, so that other programs may move or delete it. */
async function appendWhole(path: string, bytes: Buffer): Promise<void> {
  const file = await open(path, 'a').catch(async (error: unknown) => {
    if (codeOf(error) !== 'ENOENT') throw error;
    await mkdir(dirname(path), { recursive: true });
    return open(path, 'a');
  });
  try {
    const { bytesWritten } = await file.write(bytes);
    if (bytesWritten === bytes.length) return;
    // Half a line would run into the next one that is written.
    await file.truncate((await file.stat()).size - bytesWritten);
    throw new Error('the disk is full');
  } finally {
    await file.close();
  }
}
