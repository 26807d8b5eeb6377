// The record that lets an interrupted batch go on. It is a JSON line per checkpoint, and the last whole line counts.
import { createHash } from 'node:crypto';
import { accessSync, appendFileSync, constants, existsSync, mkdirSync, realpathSync, rmSync, writeSync } from 'node:fs';
import { type FileHandle, open } from 'node:fs/promises';
import { dirname, join } from 'node:path';
import { HdlError, isJsonObject } from '@hdl/core';
import { fileError, readSmallFile, writeFileAtomically } from '@hdl/core/node';
import { readChunks } from '../batch-file.ts';
import type { Totals } from '../formats/log.ts';
import type { LogPosition } from './log-file.ts';
import type { Checkpoint } from './runner.ts';

export interface Progress {
  readonly checkpoint: Checkpoint;
  readonly totals: Totals;
  readonly log?: LogPosition | undefined;
}

/** What must be the same for a run to continue another. */
interface RunIdentity {
  readonly sha256: string;
  /** The options that say where the batch goes and as whom. */
  readonly target: string;
}

const FORMAT = 1;
const REWRITE_AT_BYTES = 8 << 20;
const FINISHED_RUNS_KEPT = 1000;
const START_OVER = 'To run the whole file from its start, leave out --resume.';

const digest = (text: string): string => createHash('sha256').update(text).digest('hex').slice(0, 32);

function readWholeLines(path: string): string[] {
  return existsSync(path) ? readSmallFile(path).toString().split('\n').slice(0, -1) : [];
}

function isWritable(folder: string): boolean {
  try {
    accessSync(folder, constants.W_OK);
    return true;
  } catch {
    return false;
  }
}

export class Journal {
  private file: FileHandle | undefined;
  private size = 0;

  private constructor(
    readonly path: string,
    private readonly run: RunIdentity,
    /** A finished run leaves no file beside the batch, only a line in this list. */
    private readonly finished: { readonly listPath: string; readonly key: string },
  ) {}

  /** The journal is FILE.progress, or in `stateDir` if the batch's folder is read-only. */
  static async forBatch(batchPath: string, target: string, stateDir: string): Promise<Journal> {
    const hash = createHash('sha256');
    for await (const chunk of readChunks(batchPath)) hash.update(chunk);
    const run = { sha256: hash.digest('hex'), target };
    const real = realpathSync(batchPath);
    const path = isWritable(dirname(real)) ? `${real}.progress` : join(stateDir, `${digest(real)}.progress`);
    const key = digest(JSON.stringify([real, run]));
    return new Journal(path, run, { listPath: join(stateDir, 'finished_batches'), key });
  }

  get interrupted(): boolean {
    return existsSync(this.path);
  }

  readProgress(): Progress {
    const saved = this.readLastLine();
    if (saved.sha256 !== this.run.sha256) {
      throw new HdlError('CANNOT_RESUME', 'The batch file has changed since the interrupted run.', {
        remedy: `That run had finished up to line ${saved.checkpoint.loggedLine}. Put the file back as it was. ${START_OVER}`,
      });
    }
    if (saved.target !== this.run.target) {
      throw new HdlError(
        'CANNOT_RESUME',
        `The interrupted run had other options: ${saved.target || 'no --site or --id'}.`,
        {
          remedy: `Give the same again. ${START_OVER}`,
        },
      );
    }
    return saved;
  }

  /** The totals of the last run, if this very batch has been run to its end. */
  readFinished(): Totals | undefined {
    const line = readWholeLines(this.finished.listPath).findLast((text) => text.startsWith(this.finished.key));
    const [, succeeded = 0, total = 0, faults = 0] = line?.split(' ').map(Number) ?? [];
    return line ? { succeeded, total, faults } : undefined;
  }

  /** Safe from a kill as soon as it is called, and from a power cut once it resolves. */
  async save(progress: Progress): Promise<void> {
    const line = Buffer.from(`${JSON.stringify({ format: FORMAT, ...this.run, ...progress })}\n`);
    try {
      if (this.file && this.size < REWRITE_AT_BYTES) {
        if (writeSync(this.file.fd, line) < line.length) throw new Error('the disk is full');
        this.size += line.length;
        await this.file.datasync();
        return;
      }
      mkdirSync(dirname(this.path), { recursive: true });
      writeFileAtomically(this.path, line);
      await this.close();
      this.file = await open(this.path, 'a');
      this.size = line.length;
    } catch (cause) {
      throw cause instanceof HdlError ? cause : fileError('write', this.path, cause);
    }
  }

  markFinished({ succeeded, total, faults }: Totals): void {
    const { listPath, key } = this.finished;
    try {
      mkdirSync(dirname(listPath), { recursive: true });
      const lines = readWholeLines(listPath);
      if (lines.length >= 2 * FINISHED_RUNS_KEPT) {
        writeFileAtomically(listPath, `${lines.slice(-FINISHED_RUNS_KEPT).join('\n')}\n`);
      }
      appendFileSync(listPath, `${key} ${succeeded} ${total} ${faults}\n`);
    } catch {
      // With nowhere to note the end, the journal stays: resuming from it sends nothing.
      return;
    }
    this.discard();
  }

  discard(): void {
    rmSync(this.path, { force: true });
  }

  async close(): Promise<void> {
    await this.file?.close();
    this.file = undefined;
  }

  private readLastLine(): Progress & RunIdentity {
    const line = readWholeLines(this.path).at(-1) ?? '';
    try {
      const saved: unknown = JSON.parse(line);
      if (isJsonObject(saved) && saved.format === FORMAT) return saved as unknown as Progress & RunIdentity;
      throw new Error('The format is unknown.');
    } catch (cause) {
      const message = `${this.path} is damaged, or was written by a newer hdl.`;
      throw new HdlError('CANNOT_RESUME', message, { cause, remedy: START_OVER });
    }
  }
}
