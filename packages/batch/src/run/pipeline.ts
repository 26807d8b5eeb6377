import { foldCase } from '@hdl/core';
import type { BatchEntry, HomingEntry, WriteEntry } from '../formats/index.ts';
import type { Result } from '../formats/log.ts';

/** How far a run has come. Entries are known by their lines. */
export interface Position {
  /** Every entry up to this line is done and logged. */
  readonly loggedLine: number;
  /** Done, but waiting for an earlier entry to be logged: the line, and the failure if any. */
  readonly settled: readonly (readonly [number, string | null])[];
  /** Sent or about to be, and not answered. No two are for the same handle, so each can be looked up. */
  readonly inDoubt: readonly number[];
}

export const START: Position = { loggedLine: 0, settled: [], inDoubt: [] };

/** Carries out an entry, and gives the reason if it failed. An exception stops the pipeline. */
export type Perform = (maybeDoneBefore: boolean) => Promise<string | undefined>;

/** Takes the next results in file order. What `position` has newly in doubt is sent only after this returns. */
export type Recorder = (results: readonly Result[], position: Position) => Promise<void>;

interface Task {
  readonly line: number;
  readonly key: string;
  readonly perform: Perform;
  readonly maybeDoneBefore: boolean;
  /** The next task for the same handle. */
  next?: Task;
}

export const MAX_IN_FLIGHT = 512;
/** Entries are let in by the group, since each group costs a write to disk. */
const REFILL_SIZE = 128;

/** Runs entries side by side, but those for one handle in turn, and reports them in file order. */
export class Pipeline {
  private readonly unlogged: BatchEntry[] = [];
  private readonly lastTaskByHandle = new Map<string, Task>();
  private readonly settled: Map<number, string | null>;
  private readonly inDoubt: Set<number>;
  private loggedLine: number;
  private ready: Task[] = [];
  private running = 0;
  private changed = false;
  private pumping = false;
  private stop: { readonly error: unknown } | undefined;
  private wake: (() => void) | undefined;

  constructor(
    private readonly record: Recorder,
    from: Position,
  ) {
    this.loggedLine = from.loggedLine;
    this.settled = new Map(from.settled);
    this.inDoubt = new Set(from.inDoubt);
  }

  /** If so, wait for `room` before adding. */
  get full(): boolean {
    return this.unlogged.length >= MAX_IN_FLIGHT || this.stop !== undefined;
  }

  room(): Promise<void> {
    return this.until(() => this.unlogged.length <= MAX_IN_FLIGHT - REFILL_SIZE);
  }

  drained(): Promise<void> {
    return this.until(() => this.unlogged.length === 0 && !this.pumping);
  }

  /** Whether the entry, added now, would be sent before any that is added after it. */
  sendsInTurn({ line, request }: WriteEntry): boolean {
    return !this.inDoubt.has(line) && !this.lastTaskByHandle.has(foldCase(request.handle));
  }

  /** For an entry that sends nothing. */
  addSettled(entry: BatchEntry, failure?: string): void {
    this.unlogged.push(entry);
    if (!this.settled.has(entry.line)) this.settled.set(entry.line, failure ?? null);
    this.schedule();
  }

  add(entry: WriteEntry | HomingEntry, perform: Perform): void {
    const { line } = entry;
    this.unlogged.push(entry);
    this.schedule();
    if (this.settled.has(line)) return;
    // The server's case rule is not known. Folding can only order more than is needed.
    const task = { line, key: foldCase(entry.request.handle), perform, maybeDoneBefore: this.inDoubt.has(line) };
    const previous = this.lastTaskByHandle.get(task.key);
    if (previous) previous.next = task;
    else this.ready.push(task);
    this.lastTaskByHandle.set(task.key, task);
  }

  /** After a stop, throws its cause as soon as the answers that are still to come have been recorded. */
  private async until(condition: () => boolean): Promise<void> {
    while (this.stop ? this.running > 0 || this.pumping : !condition()) {
      await new Promise<void>((resolve) => {
        this.wake = resolve;
      });
    }
    if (this.stop) throw this.stop.error;
  }

  private schedule(): void {
    this.changed = true;
    if (this.pumping) return;
    this.pumping = true;
    setImmediate(() => void this.pump());
  }

  private async pump(): Promise<void> {
    this.changed = false;
    const starting = this.stop ? [] : this.ready;
    this.ready = [];
    for (const { line } of starting) this.inDoubt.add(line);
    const results = this.takeResults();
    this.wake?.();
    try {
      await this.record(results, {
        loggedLine: this.loggedLine,
        settled: [...this.settled],
        inDoubt: [...this.inDoubt],
      });
      for (const task of starting) void this.run(task);
    } catch (error) {
      this.stop ??= { error };
    }
    this.pumping = false;
    if (this.changed) this.schedule();
    this.wake?.();
  }

  private takeResults(): Result[] {
    const results: Result[] = [];
    for (const entry of this.unlogged) {
      const failure = this.settled.get(entry.line);
      if (failure === undefined) break;
      this.settled.delete(entry.line);
      this.loggedLine = entry.line;
      results.push({ entry, failure: failure ?? undefined });
    }
    this.unlogged.splice(0, results.length);
    return results;
  }

  private async run(task: Task): Promise<void> {
    this.running++;
    try {
      this.settled.set(task.line, (await task.perform(task.maybeDoneBefore)) ?? null);
      this.inDoubt.delete(task.line);
      if (task.next) this.ready.push(task.next);
      else this.lastTaskByHandle.delete(task.key);
    } catch (error) {
      this.stop ??= { error };
    }
    this.running--;
    this.schedule();
  }
}
