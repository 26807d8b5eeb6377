import { setTimeout as sleep } from 'node:timers/promises';
import { type HandleRecord, HdlError, hasCode, messageOf } from '@hdl/core';
import type { ChangeLog, IncomingDump, LastChange, Position } from '@hdl/storage';
import type { DumpRecord } from '../streams/dump.ts';
import type { Positions } from '../streams/positions.ts';
import { type Feed, type ResumePoint, Section } from '../streams/requests.ts';

export interface DumpOptions {
  /** Lay the dump over the store's content, in place of replacing it. */
  readonly merge: boolean;
  /** Whatever else decides the dump's content. A half-received dump is resumed only for the same text. Absent: never resume. */
  readonly resumeKey?: string | undefined;
  readonly accepts?: ((of: LastChange['of'], handle: string) => boolean) | undefined;
  readonly keepsLastChanges: boolean;
  /** The last word on the positions, before the dump takes effect. If it throws, the dump is thrown away. */
  readonly settle?: ((positions: Positions) => Promise<Positions>) | undefined;
  readonly onProgress?: ((handles: number) => void) | undefined;
  readonly warn?: ((message: string) => void) | undefined;
  readonly signal?: AbortSignal | undefined;
}

export interface DumpTotals {
  readonly handles: number;
}

/** Stored with each part, so that a dump goes on after a kill. */
interface Progress {
  readonly plan: string;
  /** How many servers have sent all of theirs. */
  finished: number;
  resume?: ResumePoint | undefined;
  handles: number;
  /** By server, what it said of each queue. */
  readonly positions: [string, Position][][];
}

type DumpSource = Pick<Feed, 'label' | 'queue' | 'canResume' | 'dump'>;

const PART_RECORDS = 2000;
const PART_BYTES = 4 << 20;
const TRIES_WITHOUT_PROGRESS = 3;
const RETRY_MS = 5000;

/** Takes a dump from each server in turn. The store is unchanged until the last has reached its end. */
export async function receiveDump(
  log: ChangeLog,
  feeds: readonly DumpSource[],
  options: DumpOptions,
): Promise<DumpTotals> {
  const incoming = await log.openDump();
  const receiver = new Receiver(incoming, feeds, options);
  const { handles, positions } = await receiver.receiveAll();
  const earliest = earliestOf(positions, feeds);
  const settled = await (options.settle?.(earliest) ?? Promise.resolve(earliest)).catch(async (error: unknown) => {
    await incoming.restart();
    throw error;
  });
  await incoming.finish(settled, { merge: options.merge });
  return { handles };
}

/** Each server's handles are as new as its own position in a queue, so polling must start from the earliest. */
function earliestOf(byServer: Progress['positions'], feeds: readonly DumpSource[]): Positions {
  const earliest = new Map<string, Position>();
  for (const [queue, position] of byServer.flat()) {
    if (position.lastId < (earliest.get(queue)?.lastId ?? Number.POSITIVE_INFINITY)) earliest.set(queue, position);
  }
  const isKnownToAll = (queue: string): boolean => byServer.every((said) => said.some(([name]) => name === queue));
  return new Map([...earliest].filter(([name]) => feeds.some(({ queue }) => queue === name) || isKnownToAll(name)));
}

class Receiver {
  private readonly incoming: IncomingDump;
  private readonly feeds: readonly DumpSource[];
  private readonly options: DumpOptions;
  private readonly plan: string;
  private progress: Progress;
  private part = new Part();
  private recordsSeen = 0;

  constructor(incoming: IncomingDump, feeds: readonly DumpSource[], options: DumpOptions) {
    this.incoming = incoming;
    this.feeds = feeds;
    this.options = options;
    this.plan = JSON.stringify([options.resumeKey, feeds.map(({ label, queue }) => [label, queue])]);
    this.progress = incoming.progress?.startsWith('{') ? JSON.parse(incoming.progress) : this.noProgress();
  }

  async receiveAll(): Promise<Progress> {
    let [failures, mostSeen] = [0, 0];
    for (;;) {
      if (this.mustStartOver()) await this.startOver();
      try {
        for (const feed of this.feeds.slice(this.progress.finished)) await this.receive(feed);
        return this.progress;
      } catch (error) {
        this.options.signal?.throwIfAborted();
        // Handle.Net's old storage cannot resume, and a source that fails at it must not block every later attempt.
        const failedToResume =
          hasCode(error, 'CANNOT_RESUME') || (hasCode(error, 'STREAM_BROKEN') && mostSeen + this.recordsSeen === 0);
        if (failedToResume && this.progress.resume) {
          await this.startOver();
          continue;
        }
        failures = this.recordsSeen > mostSeen ? 1 : failures + 1;
        mostSeen = Math.max(mostSeen, this.recordsSeen);
        const hasBrokenOff = mostSeen > 0 && (hasCode(error, 'STREAM_BROKEN') || hasCode(error, 'UNREACHABLE'));
        if (!hasBrokenOff || failures > TRIES_WITHOUT_PROGRESS) throw error;
        await this.commit();
        this.options.warn?.(`${messageOf(error).replace(/\.?$/, '.')} Trying again in ${RETRY_MS / 1000} s.`);
        await sleep(RETRY_MS, undefined, { signal: this.options.signal });
      }
    }
  }

  private mustStartOver(): boolean {
    const { plan, resume, finished } = this.progress;
    if (plan !== this.plan || this.options.resumeKey === undefined) return true;
    return resume ? !this.feeds[finished]?.canResume : finished === 0;
  }

  private async startOver(): Promise<void> {
    await this.incoming.restart();
    this.progress = this.noProgress();
    this.part = new Part();
    this.recordsSeen = 0;
  }

  private noProgress(): Progress {
    return { plan: this.plan, finished: 0, handles: 0, positions: this.feeds.map(() => []) };
  }

  private async receive(feed: DumpSource): Promise<void> {
    const { progress } = this;
    const isResumed = progress.resume !== undefined;
    if (!isResumed) progress.positions[progress.finished] = [];
    for await (const records of feed.dump(progress.resume)) {
      // The positions of the first attempt hold, as the handles received then are only that new.
      for (const record of records) this.take(record, isResumed ? undefined : feed);
      if (this.part.isFull) await this.commit();
    }
    if (feed.queue && !progress.positions[progress.finished]?.some(([queue]) => queue === feed.queue)) {
      await this.startOver();
      throw new HdlError(
        'NO_POSITION',
        `The dump from ${feed.label} is not that of a primary, as its site record says.`,
        {
          remedy: "Give this server the source's current site record.",
        },
      );
    }
    progress.finished++;
    progress.resume = undefined;
    await this.commit();
  }

  private take(record: DumpRecord, positionsOf: DumpSource | undefined): void {
    const { progress, part } = this;
    const { accepts = () => true, keepsLastChanges } = this.options;
    const said = positionsOf && progress.positions[progress.finished];
    if (record.kind === 'position' && positionsOf?.queue) said?.push([positionsOf.queue, record.position]);
    if (record.kind === 'otherPositions')
      said?.push(...[...record.positions].filter(([queue]) => !this.isOwnQueue(queue)));
    if (!('handle' in record)) return;

    this.recordsSeen++;
    progress.resume = { section: sectionOf(record), after: record.handle };
    if (!accepts(record.kind === 'lastChange' ? record.of : record.kind, record.handle)) return;
    if (record.kind === 'lastChange' && keepsLastChanges) part.lastChanges.push(record);
    if (record.kind === 'prefix') part.prefixes.push(record.handle);
    if (record.kind === 'handle') {
      part.addRecord(record);
      progress.handles++;
    }
  }

  /** A primary that itself follows a txnsrcsv file has a position under the name that we give to its own queue. */
  private isOwnQueue(name: string): boolean {
    return this.feeds.some(({ queue }) => queue === name);
  }

  private async commit(): Promise<void> {
    await this.incoming.add(this.part, JSON.stringify(this.progress));
    this.part = new Part();
    this.options.onProgress?.(this.progress.handles);
  }
}

function sectionOf(record: Extract<DumpRecord, { handle: string }>): number {
  if (record.kind === 'lastChange') return record.of === 'handle' ? Section.handleChanges : Section.prefixChanges;
  return record.kind === 'handle' ? Section.handles : Section.prefixes;
}

class Part {
  readonly records: HandleRecord[] = [];
  readonly prefixes: string[] = [];
  readonly lastChanges: LastChange[] = [];
  private bytes = 0;

  get isFull(): boolean {
    return (
      this.bytes >= PART_BYTES || this.records.length + this.prefixes.length + this.lastChanges.length >= PART_RECORDS
    );
  }

  addRecord(record: HandleRecord): void {
    this.records.push(record);
    for (const { data } of record.values) this.bytes += data.length;
  }
}
