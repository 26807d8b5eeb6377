import type { ShownValue, ValueChange } from '@hdl/client/rest';
import {
  equalButForTimestamp,
  type HandleValue,
  hasType,
  isPublic,
  Permission,
  sortedByIndex,
  valuesByIndex,
  valueToJson,
} from '@hdl/core';

/** Absent: there is no such handle. */
export type State = readonly HandleValue[] | undefined;

/** Whether the private values of each side may be shown. */
export interface Sight {
  readonly before: boolean;
  readonly after: boolean;
}

export function differences(before: State, after: State, sight: Sight = { before: true, after: true }): ValueChange[] {
  const [earlier, later] = [valuesByIndex(before), valuesByIndex(after)];
  const indexes = [...new Set([...earlier.keys(), ...later.keys()])].sort((a, b) => a - b);
  return indexes.flatMap((index) => {
    const [old, next] = [earlier.get(index), later.get(index)];
    if (old && next && equalButForTimestamp(old, next)) return [];
    const change = { index, before: visible(old, sight.before), after: visible(next, sight.after) };
    return change.before || change.after ? [change] : [];
  });
}

/** Timestamps do not count. */
export function isSameState(a: State, b: State): boolean {
  if (!a || !b) return a === b;
  const others = sortedByIndex(b);
  return (
    a.length === b.length && sortedByIndex(a).every((value, n) => equalButForTimestamp(value, others[n] as HandleValue))
  );
}

function visible(value: HandleValue | undefined, seesPrivate: boolean): ShownValue | undefined {
  return value && (seesPrivate || isPublic(value)) ? shown(value) : undefined;
}

function shown(value: HandleValue): ShownValue {
  const json = valueToJson(value);
  const readable = value.permissions & (Permission.adminRead | Permission.publicRead);
  if (readable && !hasType(value, 'HS_SECKEY')) return json;
  const { data: _, ...described } = json;
  return { ...described, hidden: true };
}
