import { HdlError, MalformedError } from '@hdl/core';
import type { ChangeLog, LastChange, Position, PulledChange } from '@hdl/storage';
import { NO_POSITION, parseQueueName, priorityOf } from '../streams/positions.ts';
import type { Feed, TransactionsQuery } from '../streams/requests.ts';
import type { Transaction } from '../streams/transactions.ts';

export interface FollowOptions {
  /** Take every queue that the source has, not only its own. A mirror has no other kind. */
  readonly allQueues: boolean;
  /** The puller's site, whose queues it does not take back. */
  readonly ownName?: string | undefined;
  /** If not, changes apply in the order in which they come. */
  readonly lastWriterWins: boolean;
  readonly accepts?: ((of: LastChange['of'], handle: string) => boolean) | undefined;
  /** Up to this id, the transactions of the source's own queue are only logged, since a dump has brought their result. */
  readonly dumpedUpTo?: number | undefined;
  readonly onChange?: ((queue: string, change: PulledChange) => void) | undefined;
}

/** Polls a source once and stores what it has. Throws `NEEDS_DUMP` if the source no longer has all that is missing. */
export async function receiveTransactions(log: ChangeLog, feed: Feed, options: FollowOptions): Promise<void> {
  const positions = await log.positions();
  const ownQueue = options.allQueues ? undefined : feed.queue;
  const query: TransactionsQuery = ownQueue
    ? { mode: 'ownQueue', position: positions.get(ownQueue) ?? NO_POSITION }
    : { mode: 'allQueues', positions, ownName: options.ownName };
  const writerOf = (queue: string): QueueWriter =>
    new QueueWriter(log, queue, positions.get(queue) ?? NO_POSITION, {
      ...options,
      dumpedUpTo: queue === feed.queue ? options.dumpedUpTo : undefined,
    });

  let writer = ownQueue ? writerOf(ownQueue) : undefined;
  for await (const records of feed.transactions(query)) {
    for (const record of records) {
      if (record.kind === 'header') {
        if (record.needsRedump) throw needsDump(feed);
      } else if (record.kind === 'queue') {
        await writer?.commit();
        writer = writerOf(record.name);
      } else if (record.kind === 'transaction') {
        if (!writer) throw new MalformedError(`${feed.label} sends a transaction that belongs to no queue.`);
        writer.add(record);
      } else {
        await writer?.commit(record.time);
        writer = undefined;
      }
    }
    await writer?.commit();
  }
}

function needsDump({ label }: Feed): HdlError {
  return new HdlError('NEEDS_DUMP', `${label} cannot bring this server up to date from its log: a new dump is needed.`);
}

/** Gathers the transactions of one queue, and commits them together with the position that they lead to. */
class QueueWriter {
  private readonly log: ChangeLog;
  private readonly queue: string;
  private readonly priority: number | undefined;
  private readonly options: FollowOptions;
  private changes: PulledChange[] = [];
  private stored: Position;
  private reached: Position;

  constructor(log: ChangeLog, queue: string, position: Position, options: FollowOptions) {
    const { siteName } = parseQueueName(queue);
    this.log = log;
    this.queue = queue;
    this.priority = options.lastWriterWins ? priorityOf(siteName) : undefined;
    this.options = options;
    this.stored = position;
    this.reached = position;
  }

  add({ id, handle, action, time, values }: Transaction): void {
    if (id <= this.reached.lastId) return;
    // Handle.Net judges by the date whether a puller can go on, so that must move too in case the stream breaks.
    this.reached = { lastId: id, lastTime: Math.max(this.reached.lastTime, time) };
    if (action === 'reserved') return;
    const of = action === 'home' || action === 'unhome' ? 'prefix' : 'handle';
    const { accepts, dumpedUpTo = 0 } = this.options;
    const change = { id, handle, action, time, values, ignored: id <= dumpedUpTo || accepts?.(of, handle) === false };
    this.changes.push(change);
    this.options.onChange?.(this.queue, change);
  }

  /** `endTime` is the source's word that the queue has no more. */
  async commit(endTime?: number): Promise<void> {
    if (endTime !== undefined) {
      // A Handle.Net mirror in mid-pull relays transactions newer than its own date, and would then hold that date against us.
      const least = this.options.allQueues ? this.reached.lastTime : 0;
      this.reached = { ...this.reached, lastTime: Math.max(endTime, least) };
    }
    if (this.reached === this.stored) return;
    const { queue, changes, priority, reached } = this;
    await this.log.apply({ queue, changes, position: reached, priority });
    this.changes = [];
    this.stored = reached;
  }
}
