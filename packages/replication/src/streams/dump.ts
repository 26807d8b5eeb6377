import {
  decodeValue,
  encodeValue,
  formatDct,
  type HandleValue,
  MalformedError,
  parseDct,
  type WireReader,
  type WireWriter,
} from '@hdl/core';
import { type Position, type Positions, positionsFromDct, positionsToDct } from './positions.ts';
import type { Grammar } from './stream.ts';

export type DumpRecord =
  | { readonly kind: 'header'; readonly format: number }
  /** In the source's own queue, taken before it read any handle. */
  | { readonly kind: 'position'; readonly position: Position }
  /** In the queues that the source pulls. */
  | { readonly kind: 'otherPositions'; readonly positions: Positions }
  | {
      readonly kind: 'lastChange';
      readonly of: 'handle' | 'prefix';
      readonly handle: string;
      readonly time: number;
      readonly priority: number;
    }
  | { readonly kind: 'handle'; readonly handle: string; readonly values: readonly HandleValue[] }
  | { readonly kind: 'prefix'; readonly handle: string }
  | { readonly kind: 'end' };

const Type = { position: 0, handle: 1, prefix: 2, handleChange: 3, prefixChange: 4, otherPositions: 5, end: 0xff };

export const dumpGrammar: Grammar<DumpRecord> = {
  write: writeRecord,
  readHeader,
  read: readRecord,
  isSigned: ({ kind }) => kind !== 'end',
  isLast: ({ kind }, format) => kind === 'end' || (format === 1 && kind === 'position'),
};

function writeRecord(out: WireWriter, record: DumpRecord): WireWriter {
  switch (record.kind) {
    case 'header':
      return out.uint32(record.format);
    case 'position':
      return out.uint8(Type.position).int64(record.position.lastTime).int64(record.position.lastId);
    case 'otherPositions':
      return out.uint8(Type.otherPositions).text(formatDct(positionsToDct(record.positions)));
    case 'lastChange':
      out.uint8(record.of === 'handle' ? Type.handleChange : Type.prefixChange);
      return out.text(record.handle).int64(record.time).uint32(record.priority);
    case 'handle':
      return writeStoredValues(out.uint8(Type.handle).text(record.handle), record.values);
    case 'prefix':
      return out.uint8(Type.prefix).text(record.handle);
    case 'end':
      return out.uint8(Type.end);
  }
}

function readHeader(input: WireReader): Extract<DumpRecord, { kind: 'header' }> {
  return { kind: 'header', format: input.int32() };
}

function readRecord(input: WireReader): DumpRecord {
  const type = input.uint8();
  switch (type) {
    case Type.position:
      return { kind: 'position', position: { lastTime: input.int64(), lastId: Math.max(input.int64(), 0) } };
    case Type.otherPositions:
      return { kind: 'otherPositions', positions: positionsFromDct(parseDct(input.text())) };
    case Type.handleChange:
    case Type.prefixChange: {
      const of = type === Type.handleChange ? 'handle' : 'prefix';
      return { kind: 'lastChange', of, handle: input.text(), time: input.int64(), priority: input.int32() };
    }
    case Type.handle:
      return { kind: 'handle', handle: input.text(), values: readStoredValues(input) };
    case Type.prefix:
      return { kind: 'prefix', handle: input.text() };
    case Type.end:
      return { kind: 'end' };
    default:
      throw new MalformedError(`A dump has no records of type ${type}.`);
  }
}

/** The form of streams and checkpoints: unlike in a message, each value has its length in front. */
export function writeStoredValues(out: WireWriter, values: readonly HandleValue[]): WireWriter {
  return out.list(values, (_, value) => out.bytes(encodeValue(value)));
}

export function readStoredValues(input: WireReader): HandleValue[] {
  const values: HandleValue[] = [];
  // Not `input.list`, which would take the start of a stream's record for a whole one that is too short.
  for (let count = input.uint32(); count > 0; count--) values.push(decodeValue(input.bytes()));
  return values;
}
