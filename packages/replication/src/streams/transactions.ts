import { type HandleValue, MalformedError, type WireReader, type WireWriter } from '@hdl/core';
import { readStoredValues, writeStoredValues } from './dump.ts';
import type { Grammar } from './stream.ts';

/** By their numbers on the wire. Handle.Net reserves the first and the last. */
const ACTIONS = ['reserved', 'create', 'delete', 'update', 'home', 'unhome', 'reserved'] as const;

export interface Transaction {
  readonly kind: 'transaction';
  readonly id: number;
  readonly handle: string;
  readonly action: (typeof ACTIONS)[number];
  readonly time: number;
  /** Of a create or update: the whole record as it was when it was sent. */
  readonly values?: readonly HandleValue[] | undefined;
}

/** Format 1 carries one queue, and its end has a time. Format 2 names each queue, and gives each its own end. */
export type TransactionRecord =
  | { readonly kind: 'header'; readonly format: number; readonly needsRedump: boolean }
  | Transaction
  | { readonly kind: 'queue'; readonly name: string }
  | { readonly kind: 'queueEnd'; readonly time: number }
  | { readonly kind: 'end'; readonly time?: number };

const Type = { end: 0, transaction: 1, queue: 2, queueEnd: 3 };
const Status = { needsRedump: 1, sending: 2 };

export const transactionGrammar: Grammar<TransactionRecord> = {
  write: writeRecord,
  readHeader,
  read: readRecord,
  isSigned: () => true,
  isLast: ({ kind }) => kind === 'end',
};

export function carriesValues(action: Transaction['action']): boolean {
  return action === 'create' || action === 'update';
}

function writeRecord(out: WireWriter, record: TransactionRecord): WireWriter {
  switch (record.kind) {
    case 'header':
      return out.uint32(record.format).uint32(record.needsRedump ? Status.needsRedump : Status.sending);
    case 'transaction':
      out.uint8(Type.transaction).int64(record.id).text(record.handle);
      out.uint8(ACTIONS.indexOf(record.action)).int64(record.time);
      return carriesValues(record.action) ? writeStoredValues(out, record.values ?? []) : out;
    case 'queue':
      return out.uint8(Type.queue).text(record.name);
    case 'queueEnd':
      return out.uint8(Type.queueEnd).int64(record.time);
    case 'end':
      out.uint8(Type.end);
      return record.time === undefined ? out : out.int64(record.time);
  }
}

function readHeader(input: WireReader): Extract<TransactionRecord, { kind: 'header' }> {
  const [format, status] = [input.int32(), input.int32()];
  if (!Object.values(Status).includes(status)) throw new MalformedError(`Replication status ${status} is unknown.`);
  return { kind: 'header', format, needsRedump: status === Status.needsRedump };
}

function readRecord(input: WireReader, format: number): TransactionRecord {
  const type = input.uint8();
  if (type === Type.transaction) return readTransaction(input);
  if (type === Type.end) return format === 1 ? { kind: 'end', time: input.int64() } : { kind: 'end' };
  if (type === Type.queue && format === 2) return { kind: 'queue', name: input.text() };
  if (type === Type.queueEnd && format === 2) return { kind: 'queueEnd', time: input.int64() };
  throw new MalformedError(`A transaction stream of format ${format} has no records of type ${type}.`);
}

function readTransaction(input: WireReader): Transaction {
  const [id, handle, code, time] = [input.int64(), input.text(), input.uint8(), input.int64()];
  const action = ACTIONS[code];
  if (!action) throw new MalformedError(`Transaction ${id} has the unknown action ${code}.`);
  const values = carriesValues(action) ? readStoredValues(input) : undefined;
  return { kind: 'transaction', id, handle, action, time, values };
}
