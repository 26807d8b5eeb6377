import type { DumpRecord } from './dump.ts';
import type { ResumePoint, TransactionsQuery } from './requests.ts';
import type { TransactionRecord } from './transactions.ts';

/** One source server as one puller sees it. A stream gives records in batches, and throws unless it is complete. */
export interface Feed {
  /** Names the server in messages. */
  readonly label: string;
  /** What the puller calls the server's own queue. A mirror has none. */
  readonly queue: string | undefined;
  readonly canResume: boolean;
  dump(resume?: ResumePoint): AsyncIterable<DumpRecord[]>;
  transactions(query: TransactionsQuery): AsyncIterable<TransactionRecord[]>;
}
