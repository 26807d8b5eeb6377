import { HdlError } from '@hdl/core';

export class TooBusyError extends HdlError {
  constructor() {
    super('TOO_BUSY', 'The server is too busy. Try again shortly.');
  }
}

interface Waiter {
  start(): void;
  refuse(error: TooBusyError): void;
}

/** What one sender waits with, by subject. */
interface Line {
  readonly lanes: Map<string, Waiter[]>;
  length: number;
}

function longestOf<T extends { readonly length: number }>(first: T, others: Iterable<T>): T {
  let longest = first;
  for (const other of others) if (other.length > longest.length) longest = other;
  return longest;
}

/** Sends the first entry to the back, or away if it is empty. */
function rotate<T extends { readonly length: number }>(map: Map<string, T>, [key, value]: [string, T]): void {
  map.delete(key);
  if (value.length > 0) map.set(key, value);
}

/**
 * Bounds work that strangers can ask for: a few jobs run, some wait, and the rest are refused at once. Senders take
 * turns, and so do the subjects of one sender. The longest line gives up its places first, so a flood shuts out nobody
 * else, however many subjects it names.
 */
export class WorkQueue {
  private readonly lines = new Map<string, Line>();
  private freeSlots: number;
  private freePlaces: number;

  constructor(limits: { readonly running: number; readonly waiting: number }) {
    this.freeSlots = limits.running;
    this.freePlaces = limits.waiting;
  }

  async run<T>(job: () => Promise<T>, sender = '', subject = ''): Promise<T> {
    if (this.freeSlots > 0) this.freeSlots--;
    else await this.wait(sender, subject);
    try {
      return await job();
    } finally {
      this.startNext();
    }
  }

  private wait(sender: string, subject: string): Promise<void> {
    const line = this.lines.get(sender) ?? { lanes: new Map<string, Waiter[]>(), length: 0 };
    const lane = line.lanes.get(subject) ?? [];
    if (this.freePlaces > 0) this.freePlaces--;
    else this.takePlaceFor(line, lane);
    this.lines.set(sender, line);
    line.lanes.set(subject, lane);
    line.length++;
    return new Promise((start, refuse) => lane.push({ start, refuse }));
  }

  private takePlaceFor(ownLine: Line, ownLane: Waiter[]): void {
    const longest = longestOf(ownLine, this.lines.values());
    const line = longest.length > ownLine.length + 1 ? longest : ownLine;
    const lane = longestOf([], line.lanes.values());
    if (line === ownLine && lane.length <= ownLane.length + 1) throw new TooBusyError();
    lane.pop()?.refuse(new TooBusyError());
    line.length--;
    for (const [subject, { length }] of line.lanes) if (length === 0) line.lanes.delete(subject);
  }

  private startNext(): void {
    const [nextLine] = this.lines;
    const [nextLane] = nextLine?.[1].lanes ?? [];
    if (!nextLine || !nextLane) {
      this.freeSlots++;
      return;
    }
    const [, line] = nextLine;
    nextLane[1].shift()?.start();
    line.length--;
    this.freePlaces++;
    rotate(line.lanes, nextLane);
    rotate(this.lines, nextLine);
  }
}
