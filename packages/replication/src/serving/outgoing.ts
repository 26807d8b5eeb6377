// The records that a source sends.
import { foldCase, HdlError } from '@hdl/core';
import { type ChangeLog, type LoggedChange, OWN_QUEUE, type Store } from '@hdl/storage';
import { canCatchUp } from '../receiving/succession.ts';
import type { DumpRecord } from '../streams/dump.ts';
import type { Position } from '../streams/positions.ts';
import { type DumpRequest, isInShare, Section, type Share, type TransactionsRequest } from '../streams/requests.ts';
import { carriesValues, type Transaction, type TransactionRecord } from '../streams/transactions.ts';

const CHANGES_AT_A_TIME = 200;

export interface Holdings {
  readonly store: Store;
  readonly log: ChangeLog;
}

/** A queue that a puller has asked for. */
export interface Offer {
  /** Its name in the log, and on the wire. */
  readonly queue: string;
  readonly name: string;
  readonly from: Position;
  /** The time up to which the log has this queue. It was taken before `newestId`, so no change falls between them. */
  readonly time: number;
}

export async function* dumpRecords(
  { store, log }: Holdings,
  { share, resume }: DumpRequest,
  isPrimary: boolean,
): AsyncGenerator<DumpRecord[]> {
  yield [{ kind: 'header', format: 2 }];
  if (!resume) yield await positionRecords({ store, log }, isPrimary);
  const first = resume?.section ?? Section.handleChanges;
  const isWanted = (section: number): boolean => first >= 0 && section >= first;
  const after = (section: number): string | undefined => (section === first ? resume?.after : undefined);

  for (const of of ['handle', 'prefix'] as const) {
    const section = of === 'handle' ? Section.handleChanges : Section.prefixChanges;
    if (!isWanted(section)) continue;
    for await (const changes of log.lastChanges(of, after(section))) {
      yield changes.map((change) => ({ kind: 'lastChange', ...change }));
    }
  }
  if (isWanted(Section.handles)) {
    for await (const records of store.scan(after(Section.handles))) {
      const inShare = records.filter(({ handle }) => isInShare(handle, share));
      yield inShare.map(({ handle, values }) => ({ kind: 'handle', handle, values }));
    }
  }
  if (isWanted(Section.prefixes)) {
    const last = foldCase(after(Section.prefixes) ?? '');
    const later = (await store.homedPrefixes()).filter((prefix) => prefix > last).sort();
    yield later.map((handle) => ({ kind: 'prefix', handle }));
  }
  yield [{ kind: 'end' }];
}

/** Taken before any handle is read, so that polling from them repairs whatever changes during the dump. */
async function positionRecords({ store, log }: Holdings, isPrimary: boolean): Promise<DumpRecord[]> {
  const [lastTime, positions] = [store.clock(), await log.positions()];
  const records: DumpRecord[] = positions.size > 0 ? [{ kind: 'otherPositions', positions }] : [];
  if (isPrimary)
    records.push({ kind: 'position', position: { lastTime, lastId: (await log.bounds(OWN_QUEUE)).newestId } });
  return records;
}

export async function* transactionRecords(
  holdings: Holdings,
  request: TransactionsRequest,
  offers: readonly Offer[],
): AsyncGenerator<TransactionRecord[]> {
  const named = request.mode === 'allQueues';
  const known = named ? [...request.positions.values()] : [request.position];
  const isNew = known.every(({ lastId, lastTime }) => lastId <= 0 && lastTime <= 0);
  const verdicts = await Promise.all(offers.map(({ queue, from }) => canCatchUp(holdings.log, queue, from, isNew)));
  const needsRedump = verdicts.includes(false);

  yield [{ kind: 'header', format: named ? 2 : 1, needsRedump }];
  for (const offer of needsRedump ? [] : offers) {
    if (named) yield [{ kind: 'queue', name: offer.name }];
    yield* transactionsOf(holdings, offer, request.share);
    if (named) yield [{ kind: 'queueEnd', time: offer.time }];
  }
  yield [named ? { kind: 'end' } : { kind: 'end', time: needsRedump ? request.position.lastTime : offers[0]?.time }];
}

async function* transactionsOf({ store, log }: Holdings, offer: Offer, share: Share): AsyncGenerator<Transaction[]> {
  const { queue, from } = offer;
  const { newestId } = await log.bounds(queue);
  for (let lastId = from.lastId; lastId < newestId; ) {
    const changes = await log.changesAfter(queue, lastId, CHANGES_AT_A_TIME);
    if (!(await canCatchUp(log, queue, { ...from, lastId }, false))) {
      throw new HdlError('LOG_PRUNED', 'The log was pruned past a puller that was still reading it.');
    }
    const transactions: Transaction[] = [];
    for (const change of changes) {
      const transaction = await asTransaction(store, change, share);
      if (transaction) transactions.push(transaction);
    }
    yield transactions;
    lastId = changes.at(-1)?.id ?? newestId;
  }
}

/** A transaction carries the record as it is now, so one that a later change has undone is left out. */
async function asTransaction(store: Store, change: LoggedChange, share: Share): Promise<Transaction | undefined> {
  const transaction = { kind: 'transaction', ...change } as const;
  if (change.action === 'home' || change.action === 'unhome') return transaction;
  if (!isInShare(change.handle, share)) return undefined;
  const record = await store.read(change.handle);
  if (carriesValues(change.action)) return record && { ...transaction, values: record.values };
  return record ? undefined : transaction;
}
