import type { ShownValue, ValueChange } from '@hdl/client/rest';
import { equalButForTimestamp, type HandleValue, hasType, Permission, valueToJson } from '@hdl/core';

/** Absent: there is no such handle. */
export type State = readonly HandleValue[] | undefined;

export function differences(before: State, after: State): ValueChange[] {
  const byIndex = (values: State): Map<number, HandleValue> => new Map(values?.map((value) => [value.index, value]));
  const [earlier, later] = [byIndex(before), byIndex(after)];
  const indexes = [...new Set([...earlier.keys(), ...later.keys()])].sort((a, b) => a - b);
  return indexes.flatMap((index) => {
    const [old, next] = [earlier.get(index), later.get(index)];
    if (old && next && equalButForTimestamp(old, next)) return [];
    return [{ index, before: old && shown(old), after: next && shown(next) }];
  });
}

/** Timestamps do not count. */
export function isSameState(a: State, b: State): boolean {
  return !a === !b && differences(a, b).length === 0;
}

function shown(value: HandleValue): ShownValue {
  const json = valueToJson(value);
  const readable = value.permissions & (Permission.adminRead | Permission.publicRead);
  if (readable && !hasType(value, 'HS_SECKEY')) return json;
  const { data: _, ...described } = json;
  return { ...described, hidden: true };
}
