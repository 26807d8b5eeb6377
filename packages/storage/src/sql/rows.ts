import {
  decodeUtf8Losslessly,
  encodeUtf8Losslessly,
  type HandleValue,
  HdlError,
  Permission,
  type ValueReference,
} from '@hdl/core';
import type { Bound, Row } from './driver.ts';
import type { SqlSettings } from './settings.ts';

const FLAGS = [Permission.adminRead, Permission.adminWrite, Permission.publicRead, Permission.publicWrite];
const ESCAPED: Readonly<Record<string, string>> = { '\\': '\\\\', '\t': '\\t', '\n': '\\n', '\r': '\\r' };
const UNESCAPED: Readonly<Record<string, string>> = { '\\': '\\', t: '\t', n: '\n', r: '\r' };

export function formatReferences(references: readonly ValueReference[]): string {
  return references
    .map(({ index, handle }) => `${index}:${handle.replace(/[\\\t\n\r]/g, (character) => ESCAPED[character] ?? '')}`)
    .join('\t')
    .replace(/[^ -$&-~]/g, (unit) => `%${unit.charCodeAt(0).toString(16).toUpperCase().padStart(4, '0')}`);
}

export function parseReferences(column: string): ValueReference[] {
  const text = column.replace(/%([\da-f]{4})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return text
    .split('\t')
    .filter(Boolean)
    .map((part) => {
      const colon = part.indexOf(':');
      const digits = part.slice(0, Math.max(colon, 0));
      return {
        handle: part.slice(colon + 1).replace(/\\(.?)/gs, (_, character: string) => UNESCAPED[character] ?? character),
        index: /^[+-]?\d+$/.test(digits) ? Number(digits) | 0 : 0,
      };
    });
}

function bytesOf(cell: unknown): Buffer {
  return Buffer.isBuffer(cell) ? cell : Buffer.from(String(cell ?? ''));
}

/** NULL reads as 0. */
export function numberOf(cell: unknown): number {
  return Number(Buffer.isBuffer(cell) ? cell.toString() : cell) || 0;
}

/** Booleans, numbers, words and MySQL's `bit` all serve as flags. */
function isSet(cell: unknown): boolean {
  if (Buffer.isBuffer(cell) && cell.length === 1 && cell[0] === 1) return true;
  return /^(t|true|y|yes|on|-?[1-9]\d*)$/i.test(String(cell).trim());
}

/** Names and values to and from the columns of Handle.Net's tables. */
export class Columns {
  private readonly settings: SqlSettings;

  constructor(settings: SqlSettings) {
    this.settings = settings;
  }

  bind(column: keyof SqlSettings['asText'], text: string): string | Buffer {
    return this.settings.asText[column] && text.isWellFormed() ? text : encodeUtf8Losslessly(text);
  }

  read(column: keyof SqlSettings['asText'], cell: unknown): string {
    return decodeUtf8Losslessly(this.settings.asText[column] ? bytesOf(cell) : this.bytes(cell));
  }

  /** The parameters of `create_handle_stmt`. Numbers are signed in the tables. */
  toRow(handle: string, value: HandleValue): Bound[] {
    return [
      this.bind('handle', handle),
      value.index,
      this.bind('type', value.type),
      { secret: value.data },
      value.ttlType,
      value.ttl | 0,
      value.timestamp | 0,
      formatReferences(value.references),
      ...FLAGS.map((flag) => (value.permissions & flag) !== 0),
    ];
  }

  /** From the columns of `get_handle_stmt`. */
  toValue(row: Row): HandleValue {
    if (row.length < 11) throw new HdlError('SQL_FAILED', `get_handle_stmt must give 11 columns, not ${row.length}.`);
    const [index, type, data, ttlType, ttl, timestamp, references, ...flags] = row;
    return {
      index: numberOf(index),
      type: this.read('type', type),
      data: this.bytes(data),
      ttlType: numberOf(ttlType) & 0xff,
      ttl: numberOf(ttl) >>> 0,
      timestamp: numberOf(timestamp) >>> 0,
      permissions: FLAGS.reduce<number>((bits, flag, n) => (isSet(flags[n]) ? bits | flag : bits), 0),
      references: parseReferences(bytesOf(references).toString()),
    };
  }

  private bytes(cell: unknown): Buffer {
    return this.settings.readsHex ? Buffer.from(bytesOf(cell).toString(), 'hex') : bytesOf(cell);
  }
}
