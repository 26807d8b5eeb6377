import type { Clock, HandleRecord, HandleValue, MaybePromise } from '@hdl/core';
import type { Pace } from '@hdl/core/node';

export type Change =
  | { readonly action: 'put'; readonly handle: string; readonly values: readonly HandleValue[] }
  | { readonly action: 'delete'; readonly handle: string }
  /** `handle` is a prefix handle. */
  | { readonly action: 'home' | 'unhome'; readonly handle: string };

export type Write = Change & {
  /** Who made the change: `INDEX:HANDLE`, `anonymous`, or the name of a tool. */
  readonly author: string;
  /**
   * The values that the caller read and judged, or `null` if it found no record. If the store now holds anything
   * else, the write is a conflict. Left out, the write is unconditional.
   */
  readonly expected?: readonly HandleValue[] | null | undefined;
};

/** `unchanged`: a delete or unhome of nothing, or a prefix homed twice. It is not logged. */
export type WriteResult = 'written' | 'unchanged' | 'conflict';

export interface Page {
  /** How many names to pass over. Asking for consecutive pages costs linear time overall. */
  readonly offset?: number;
  readonly limit?: number;
}

export interface SearchQuery {
  /** A bare prefix, matched whole. */
  readonly prefix?: string | undefined;
  /**
   * All must hold, and those on one type must hold for the same value. Types are compared without case. A pattern
   * covers the whole data, byte for byte, and `*` stands for any run of characters. No condition matches nothing.
   */
  readonly conditions: readonly { readonly type: string; readonly pattern: string }[];
}

/**
 * Handles and homed prefixes. The store applies the case rule that it was opened with to handles, always folds
 * prefixes, and gives names back as it keeps them: SQLite as they were created, SQL tables folded. Failures are thrown as `HdlError`.
 */
export interface Store {
  /** Such as `SQLite`. Holds no path and no secret. */
  readonly name: string;
  readonly caseSensitive: boolean;
  readonly readOnly: boolean;
  /** False for SQL tables, where a handle exists only through its values. */
  readonly keepsEmptyRecords: boolean;
  /** Dates its changes. Whoever compares a time with those dates asks this clock too. */
  readonly clock: Clock;
  /** Absent on DSpace storage, whose changes hdl never hears of. */
  readonly log: ChangeLog | undefined;
  /** Absent where `log` is. */
  readonly history: History | undefined;

  /** Never older than a write that any process finished before this turn of the event loop. Do not alter the result. */
  read(handle: string): MaybePromise<HandleRecord | undefined>;
  isHomed(prefixHandle: string): MaybePromise<boolean>;
  homedPrefixes(): Promise<string[]>;

  /** Settles once the change and its log entry are on disk. Writes made together share a commit, in call order. */
  write(write: Write): Promise<WriteResult>;

  /** Of one bare prefix, or of the whole store. */
  count(prefix?: string): Promise<number>;
  /** The handles of exactly this bare prefix, in a stable order, some hundreds at a time. */
  names(prefix: string, page?: Page): AsyncIterable<string[]>;
  /**
   * Every record, from after the given handle, some hundreds at a time. The order is that of the keys' bytes, except
   * where an SQL collation, a custom statement or a module sets another.
   */
  scan(after?: string): AsyncIterable<HandleRecord[]>;
  /**
   * The records that meet the query, each once and in a stable order, with only their searchable values: those that
   * anyone may read, and never HS_SECKEY. It works in short slices, so a batch may be empty. Stop iterating to stop it.
   */
  search(query: SearchQuery, pace?: Pace): AsyncIterable<HandleRecord[]>;

  /**
   * Writes a consistent backup while the store stays in use, and gives its path: the target, or a new file in the
   * server directory. It is one SQLite file whatever the back end, and appears only when it is complete.
   */
  checkpoint(target?: string): Promise<string>;
  /** Throws unless the store answers now, and after a local file has refused a commit until one has succeeded. */
  checkHealth(): Promise<void>;
  /** Finishes the writes under way first. */
  close(): Promise<void>;
}

/** One change to a handle. Its values include private ones and secrets. */
export interface Version {
  /** Rises across the whole store. */
  readonly version: number;
  readonly handle: string;
  readonly action: 'create' | 'update' | 'delete';
  /** Milliseconds since 1970. */
  readonly time: number;
  /** As in `Write`, or `replication` for a pulled change. */
  readonly author: string;
  /** Absent before a create, and if the earlier record was damaged. */
  readonly before: readonly HandleValue[] | undefined;
  /** Absent after a delete. */
  readonly after: readonly HandleValue[] | undefined;
}

export type VersionHead = Omit<Version, 'before' | 'after'>;

export interface AuthorQuery {
  /** `INDEX:HANDLE`, where index 0 or none stands for any index, or the name of a tool. */
  readonly author: string;
  /** Milliseconds since 1970. Both ends are included. */
  readonly from?: number | undefined;
  readonly to?: number | undefined;
}

/** Who changed what. Versions that are erased or past `history_num_days_to_keep` are left out. */
export interface History {
  /** Newest first, starting below the given version, some at a time. It goes on across deletes. */
  versions(handle: string, below?: number): AsyncIterable<Version[]>;
  /** The versions on one side of the given one, nearest first, without the cost of their values. */
  outline(handle: string, side: 'newer' | 'older', than: number): AsyncIterable<VersionHead[]>;
  version(number: number): Promise<Version | undefined>;
  /** Oldest first, some at a time. Changes made after the call are left out. */
  changesBy(query: AuthorQuery): AsyncIterable<Version[]>;
  /** Forgets the authors and earlier values of a handle, and tells how many versions that were. Pullers miss nothing. */
  erase(handle: string): Promise<number>;
}

/** The server's own queue. Pulled queues have the names that travel between servers, such as `0:sources`. */
export const OWN_QUEUE = '';

/** Times in the log are milliseconds since 1970. */
export interface LoggedChange {
  /** Rises within its queue. */
  readonly id: number;
  readonly handle: string;
  readonly action: 'create' | 'update' | 'delete' | 'home' | 'unhome';
  readonly time: number;
}

export interface PulledChange extends LoggedChange {
  /** Of a create or update. */
  readonly values?: readonly HandleValue[] | undefined;
  /** Logged for other pullers but not applied here, as `replication_accept_prefixes` asks. */
  readonly ignored?: boolean;
}

export interface Position {
  readonly lastId: number;
  readonly lastTime: number;
}

export interface QueueBounds {
  /** The highest id given out or pulled, also if that entry is gone. */
  readonly newestId: number;
  /** Every change with a higher id is still there for pullers. */
  readonly completeAfterId: number;
  /** Whether the store holds, or may hold, records that no entry made, so that a new puller needs a dump. */
  readonly needsDumpFirst: boolean;
}

/** Settles conflicts among several primaries. One that outlives its handle is the deletion record. */
export interface LastChange {
  readonly of: 'handle' | 'prefix';
  readonly handle: string;
  readonly time: number;
  readonly priority: number;
}

export interface Pull {
  readonly queue: string;
  readonly changes: readonly PulledChange[];
  readonly position: Position;
  /** The origin's priority, if the last writer wins. Left out, changes apply in order. */
  readonly priority?: number | undefined;
}

export interface DumpPart {
  readonly records?: readonly HandleRecord[];
  readonly prefixes?: readonly string[];
  readonly lastChanges?: readonly LastChange[];
}

/** A dump being received. It survives a kill, and readers see none of it until `finish`. */
export interface IncomingDump {
  /** The last `progress` that was stored, if an earlier attempt got that far. */
  readonly progress: string | undefined;
  /** Stores the part and the caller's note of how far it has come in one commit. */
  add(part: DumpPart, progress: string): Promise<void>;
  /** Forgets all that was added. */
  restart(): Promise<void>;
  /** In one commit: the dump replaces the store's content, or with `merge` is laid over it, and the positions are set. */
  finish(positions: ReadonlyMap<string, Position>, options: { readonly merge: boolean }): Promise<void>;
}

/** What replication needs of the change log. */
export interface ChangeLog {
  bounds(queue: string): Promise<QueueBounds>;
  changesAfter(queue: string, id: number, limit: number): Promise<LoggedChange[]>;
  /** How far each pulled queue has been read. */
  positions(): Promise<Map<string, Position>>;
  /** Applies the changes, logs them under their queue and stores the position, in one commit. */
  apply(pull: Pull): Promise<void>;
  /** In the order of their keys, from after the given name. */
  lastChanges(of: LastChange['of'], after?: string): AsyncIterable<LastChange[]>;
  /**
   * From now on every local write, a tool's too, sets a last-change entry with this priority and is dated after the
   * entry before it. `undefined` ends that.
   */
  trackLastChanges(priority: number | undefined): Promise<void>;
  openDump(): Promise<IncomingDump>;
  /** Numbers the own queue from above this id, and counts a puller at the id as up to date. For taking over from a server. */
  continueAfter(id: number): Promise<void>;
  /**
   * In one commit a pulled queue becomes the own queue, with its ids and dates. What that held is withheld from pullers.
   * New changes are numbered from above `skipTo`, if it is given.
   */
  takeOver(queue: string, skipTo?: number): Promise<void>;
  /** A few short texts that are kept with the log. */
  readNote(name: string): Promise<string | undefined>;
  writeNote(name: string, text: string | undefined): Promise<void>;
  /** Withholds older changes from pullers, except each queue's newest. History is not affected. */
  pruneForPullers(before: number): Promise<void>;
}
