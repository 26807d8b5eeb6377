import { foldCase, type ValueReference } from './names.ts';
import { isUtf8 } from './wire/bytes.ts';

export interface HandleValue {
  readonly index: number;
  readonly type: string;
  readonly data: Buffer;
  /** 0: `ttl` is a number of seconds. 1: it is the time of expiry. */
  readonly ttlType: number;
  readonly ttl: number;
  /** Seconds since 1970. */
  readonly timestamp: number;
  /** Bits of `Permission`. */
  readonly permissions: number;
  readonly references: readonly ValueReference[];
}

export interface HandleRecord {
  readonly handle: string;
  readonly values: readonly HandleValue[];
}

/** The data of an HS_ADMIN value. */
export interface AdminEntry extends ValueReference {
  /** Bits of `Right`. */
  readonly rights: number;
  /** Old records end in two zero bytes, which signatures over them cover. */
  readonly legacyByteLength?: boolean;
}

/** Both lists empty selects every value; otherwise a value needs a listed index or a listed type. */
export interface ValueFilter {
  readonly indexes: readonly number[];
  readonly types: readonly string[];
}

export const Permission = { adminRead: 8, adminWrite: 4, publicRead: 2, publicWrite: 1 } as const;
export const DEFAULT_PERMISSIONS = 0b1110;
export const SECRET_PERMISSIONS = 0b1100;
export const DEFAULT_TTL = 86400;

export const Right = {
  addHandle: 0x001,
  deleteHandle: 0x002,
  addDerivedPrefix: 0x004,
  deleteDerivedPrefix: 0x008,
  modifyValues: 0x010,
  removeValues: 0x020,
  addValues: 0x040,
  modifyAdmin: 0x080,
  removeAdmin: 0x100,
  addAdmin: 0x200,
  readValues: 0x400,
  listHandles: 0x800,
} as const;
export const ALL_RIGHTS = 0xfff;

/** Such as `['add handle', 'list handles']`. */
export function nameRights(rights: number): string[] {
  return Object.entries(Right)
    .filter(([, bit]) => rights & bit)
    .map(([name]) => name.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`));
}

/** A value with the usual TTL and permissions. A secret key is private unless `rest` says otherwise. */
export function makeValue(
  index: number,
  type: string,
  data: Buffer | string,
  rest: Partial<HandleValue> = {},
): HandleValue {
  return {
    index,
    type,
    data: typeof data === 'string' ? Buffer.from(data) : data,
    ttlType: 0,
    ttl: DEFAULT_TTL,
    timestamp: 0,
    permissions: hasType({ type }, 'HS_SECKEY') ? SECRET_PERMISSIONS : DEFAULT_PERMISSIONS,
    references: [],
    ...rest,
  };
}

/** Whether the value is of this type, given in upper case, or of a subtype such as `HS_SITE.6`. */
export function hasType(value: { readonly type: string }, family: string): boolean {
  const { type } = value;
  const boundaryFits = type.length === family.length || type[family.length] === '.';
  return boundaryFits && foldCase(type).startsWith(family);
}

export function isPublic(value: HandleValue): boolean {
  return (value.permissions & Permission.publicRead) !== 0;
}

/** The type `a` selects only `a`; `a.` selects `a` and its subtypes. */
export function filterValues(values: readonly HandleValue[], filter: ValueFilter): readonly HandleValue[] {
  if (filter.indexes.length === 0 && filter.types.length === 0) return values;
  const indexes = new Set(filter.indexes);
  const types = new Set(filter.types.map(foldCase));
  const familyLengths = new Set(filter.types.filter((type) => type.endsWith('.')).map((type) => type.length));
  return values.filter((value) => {
    if (indexes.has(value.index)) return true;
    const dotted = `${foldCase(value.type)}.`;
    if (types.has(dotted.slice(0, -1))) return true;
    // A request may list thousands of types, so only the lengths that they have are tried.
    for (const length of familyLengths) {
      if (dotted[length - 1] === '.' && types.has(dotted.slice(0, length))) return true;
    }
    return false;
  });
}

export function equalButForTimestamp(a: HandleValue, b: HandleValue): boolean {
  return (
    a.index === b.index &&
    a.type === b.type &&
    a.ttlType === b.ttlType &&
    a.ttl === b.ttl &&
    a.permissions === b.permissions &&
    a.data.equals(b.data) &&
    a.references.length === b.references.length &&
    a.references.every(({ handle, index }, n) => handle === b.references[n]?.handle && index === b.references[n]?.index)
  );
}

/** Whether two records hold the same values with the same timestamps, in any order. */
export function sameValues(a: readonly HandleValue[], b: readonly HandleValue[]): boolean {
  if (a.length !== b.length) return false;
  const others = sortedByIndex(b);
  return sortedByIndex(a).every((value, n) => {
    const other = others[n];
    return other?.timestamp === value.timestamp && equalButForTimestamp(value, other);
  });
}

export function valuesByIndex(values: readonly HandleValue[] = []): Map<number, HandleValue> {
  return new Map(values.map((value) => [value.index, value]));
}

export function sortedByIndex(values: readonly HandleValue[]): HandleValue[] {
  return values.toSorted((a, b) => a.index - b.index);
}

/** Handle.Net's test for showing data, or reading a file, as text. */
export function looksLikeText(data: Buffer): boolean {
  let ascii = true;
  for (const byte of data) {
    if (byte < 0x09 || (byte > 0x13 && byte < 0x20) || byte === 0x7f) return false;
    if (byte > 0x7f) ascii = false;
  }
  return ascii || isUtf8(data);
}

/** Gives milliseconds since 1970. */
export type Clock = () => number;

export const systemClock: Clock = () => Date.now();

export function nowInSeconds(clock: Clock = systemClock): number {
  return Math.floor(clock() / 1000);
}
