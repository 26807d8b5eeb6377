import { ALL_RIGHTS, encodeAdmin, type HandleValue, hasType, makeValue, type ValueReference } from '@hdl/core';

const USUAL_ADMIN_INDEX = 100;

/** Creating a handle gives no rights over it, so a record without an HS_ADMIN gets one for its creator. */
export function withAdmin(values: readonly HandleValue[], creator: ValueReference | undefined): readonly HandleValue[] {
  if (!creator || values.some((value) => hasType(value, 'HS_ADMIN'))) return values;
  const taken = new Set(values.map((value) => value.index));
  let index = USUAL_ADMIN_INDEX;
  while (taken.has(index)) index++;
  const admin = encodeAdmin({ handle: creator.handle, index: creator.index, rights: ALL_RIGHTS });
  return [...values, makeValue(index, 'HS_ADMIN', admin)];
}
