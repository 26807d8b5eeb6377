// What each write does to a record, and which rights that takes. The server and the tools that open a store both
// follow these rules.

import { MAX_HANDLE_BYTES, MAX_RECORD_BYTES, MAX_VALUES } from './limits.ts';
import { foldCase, isPrefixHandle, suffixOf, toPrefixHandle } from './names.ts';
import {
  type Clock,
  equalButForTimestamp,
  type HandleValue,
  hasType,
  nowInSeconds,
  Permission,
  Right,
  sortedByIndex,
  valuesByIndex,
} from './values.ts';
import { type Refusal, refuse } from './wire/replies.ts';
import type { HomeRequest, RecordWrite } from './wire/requests.ts';
import { encodeValues } from './wire/values.ts';

export interface Edit {
  readonly kind: 'edit';
  /** The record afterwards. Absent: it is deleted. */
  readonly values: readonly HandleValue[] | undefined;
  /** The bits that one HS_ADMIN value of the stored record must hold. */
  readonly rights: number;
  /** Every value sent replaces one that anybody may write. */
  readonly public: boolean;
  readonly replaced: boolean;
}

type Values = readonly HandleValue[];

const isAdmin = (value: HandleValue): boolean => hasType(value, 'HS_ADMIN');
const isSystemType = (value: HandleValue): boolean => foldCase(value.type).startsWith('HS_');
const rightToAdd = (value: HandleValue): number => (isAdmin(value) ? Right.addAdmin : Right.addValues);
const rightToRemove = (value: HandleValue): number => (isAdmin(value) ? Right.removeAdmin : Right.removeValues);

function rightsToModify(old: HandleValue, next: HandleValue): number {
  if (isAdmin(old)) return isAdmin(next) ? Right.modifyAdmin : Right.modifyValues | Right.removeAdmin;
  if (isAdmin(next)) return Right.modifyValues | Right.addAdmin;
  // Otherwise a stranger could turn a guest book into a key or a group.
  const changesRole = (isSystemType(old) || isSystemType(next)) && foldCase(old.type) !== foldCase(next.type);
  return old.permissions & Permission.publicWrite && !changesRole ? 0 : Right.modifyValues;
}

/** Faults of the request itself, which are answered before any challenge. */
export function checkForm(request: RecordWrite): Refusal | undefined {
  if (!request.handle.isWellFormed()) return refuse('invalidHandle', 'The handle is not valid UTF-8.');
  if (request.kind !== 'create' && request.kind !== 'addValues') return undefined;
  const { values } = request;
  if (request.kind === 'addValues' && values.length === 0) return refuse('invalidValue', 'There are no values to add.');
  if (values.some(({ index }) => index < 1)) return refuse('invalidValue', 'The index of a value must be 1 or more.');
  if (valuesByIndex(values).size < values.length)
    return refuse('valueExists', 'Two of the values have the same index.');
  return undefined;
}

/** Only for new handles: imported ones are served whatever their names. */
export function checkNewName(handle: string): Refusal | undefined {
  if (!handle.includes('/') || suffixOf(handle) === '') {
    return refuse('invalidHandle', 'A handle needs a prefix, a slash and a suffix.');
  }
  if (/\p{Cc}/u.test(handle)) return refuse('invalidHandle', 'A handle cannot hold control characters.');
  if (Buffer.byteLength(handle) > MAX_HANDLE_BYTES) {
    return refuse('invalidHandle', `A handle can have at most ${MAX_HANDLE_BYTES} bytes.`);
  }
  return undefined;
}

/** Takes `12345` or `0.NA/12345`. As in Handle.Net, any name without a slash is a prefix. What is homed can be unhomed. */
export function checkPrefixForm({ kind, handle }: HomeRequest): Refusal | undefined {
  if (!handle.isWellFormed() || (handle.includes('/') && !isPrefixHandle(handle))) {
    return refuse('invalidHandle', 'That is not a prefix. Write it like 12345 or 0.NA/12345.');
  }
  return kind === 'home' ? checkNewName(toPrefixHandle(handle)) : undefined;
}

/** An imported record that is already too large may still shrink. */
export function checkSize(values: Values, stored: Values = []): Refusal | undefined {
  if (values.length > Math.max(MAX_VALUES, stored.length)) {
    return refuse('invalidValue', `A handle can have at most ${MAX_VALUES} values.`);
  }
  const size = encodeValues(values).length;
  if (size > MAX_RECORD_BYTES && size > encodeValues(stored).length) {
    return refuse('invalidValue', `The values of a handle can have at most ${MAX_RECORD_BYTES} bytes in all.`);
  }
  return undefined;
}

/** What a write would make of the stored values, or of their absence. The values that it changes are dated by the clock. */
export function planWrite(
  request: RecordWrite,
  stored: Values | undefined,
  overwrite: boolean,
  clock: Clock,
): Edit | Refusal {
  const timestamp = nowInSeconds(clock);
  const sent = 'values' in request ? request.values.map((value) => ({ ...value, timestamp })) : [];
  if (!stored) {
    if (request.kind !== 'create') return refuse('handleNotFound');
    return checkNewName(request.handle) ?? { kind: 'edit', values: sent, rights: 0, public: false, replaced: false };
  }
  switch (request.kind) {
    case 'create':
      return overwrite ? planReplace(sent, stored) : refuse('handleExists');
    case 'addValues':
      return planAdd(sent, stored, overwrite);
    case 'modifyValues':
      return planModify(sent, stored);
    case 'removeValues':
      return planRemove(request.indexes, stored);
    case 'delete':
      return { kind: 'edit', values: undefined, rights: Right.deleteHandle, public: false, replaced: false };
  }
}

/** Overwriting does not consult admin write: it is the only way to undo that bit. */
function overlay(sent: Values, stored: Values): Edit & { readonly values: Values } {
  const before = valuesByIndex(stored);
  let rights = 0;
  const values = sent.map((value) => {
    const old = before.get(value.index);
    if (old && equalButForTimestamp(old, value)) return old;
    rights |= old ? rightsToModify(old, value) : rightToAdd(value);
    return value;
  });
  const replacesPublic = (value: HandleValue): boolean => {
    const old = before.get(value.index);
    return old !== undefined && rightsToModify(old, value) === 0;
  };
  const replaced = sent.some(({ index }) => before.has(index));
  return { kind: 'edit', values, rights, public: sent.length > 0 && sent.every(replacesPublic), replaced };
}

function without(stored: Values, others: Values): Values {
  const taken = valuesByIndex(others);
  return stored.filter(({ index }) => !taken.has(index));
}

function planReplace(sent: Values, stored: Values): Edit {
  const edit = overlay(sent, stored);
  const dropped = without(stored, sent);
  const rights = dropped.reduce((bits, value) => bits | rightToRemove(value), edit.rights);
  return { ...edit, rights, public: edit.public && dropped.length === 0, replaced: true };
}

function planAdd(sent: Values, stored: Values, overwrite: boolean): Edit | Refusal {
  const edit = overlay(sent, stored);
  if (edit.replaced && !overwrite)
    return refuse('valueExists', 'The handle already has a value at one of those indexes.');
  return { ...edit, values: sortedByIndex([...without(stored, sent), ...edit.values]) };
}

function planModify(sent: Values, stored: Values): Edit | Refusal {
  const before = valuesByIndex(stored);
  let rights = 0;
  for (const value of sent) {
    const old = before.get(value.index);
    if (!old) return noSuchIndex(value.index);
    if (!(old.permissions & Permission.adminWrite)) {
      return refuse('insufficientPermissions', `The value at index ${old.index} is read-only. Overwrite or remove it.`);
    }
    rights |= rightsToModify(old, value);
  }
  const next = valuesByIndex(sent);
  const values = stored.map((value) => next.get(value.index) ?? value);
  return { kind: 'edit', values, rights, public: rights === 0, replaced: false };
}

function planRemove(indexes: readonly number[], stored: Values): Edit | Refusal {
  const left = valuesByIndex(stored);
  let rights = 0;
  for (const index of new Set(indexes)) {
    const old = left.get(index);
    if (!old) return noSuchIndex(index);
    rights |= rightToRemove(old);
    left.delete(index);
  }
  return {
    kind: 'edit',
    values: stored.filter(({ index }) => left.has(index)),
    rights,
    public: false,
    replaced: false,
  };
}

function noSuchIndex(index: number): Refusal {
  return refuse('valuesNotFound', `The handle has no value at index ${index}.`);
}
