// What of an earlier record a restore or an undo may bring back.

import type { LeftOut } from '@hdl/client/rest';
import {
  equalButForTimestamp,
  type HandleValue,
  hasType,
  isPublic,
  Permission,
  sortedByIndex,
  valuesByIndex,
} from '@hdl/core';
import type { State } from './differences.ts';

export interface Comeback {
  readonly current: State;
  /** Of a handle that is deleted: its record at that moment. */
  readonly lastKnown: State;
  readonly wanted: State;
  /** The caller asks for replaced secrets, keys and grants too. */
  readonly withAccess: boolean;
  /** Whether the caller could read the private values of `wanted` when they were current. */
  readonly couldRead: boolean;
}

const ACCESS_TYPES = ['HS_ADMIN', 'HS_VLIST', 'HS_PUBKEY', 'HS_SECKEY'];

const isAccessValue = (value: HandleValue): boolean => ACCESS_TYPES.some((type) => hasType(value, type));
const isOpen = (value: HandleValue | undefined): boolean => Boolean((value?.permissions ?? 0) & Permission.publicWrite);

/** Where a value is left out, the one that now has its index stays. */
export function limitComeback({ current, lastKnown, wanted, withAccess, couldRead }: Comeback): {
  values: State;
  leftOut: LeftOut[] | undefined;
} {
  if (!wanted) return { values: undefined, leftOut: undefined };
  // A deleted handle returns to its last admins. Its keys do not, since deleting it is one way to revoke them.
  const standing = current ?? lastKnown?.filter((value) => hasType(value, 'HS_ADMIN')) ?? [];
  const byIndex = valuesByIndex(standing);
  const returning = wanted.filter((value) => {
    const now = byIndex.get(value.index);
    return !now || !equalButForTimestamp(now, value);
  });
  const unreadable = new Set(couldRead ? [] : returning.filter((value) => !isPublic(value)));
  const grants = (value: HandleValue): boolean =>
    isAccessValue(value) || (isOpen(value) && !isOpen(byIndex.get(value.index)));
  const revoked = withAccess ? [] : returning.filter(grants);

  const omitted = new Set([...unreadable, ...revoked].map(({ index }) => index));
  if (omitted.size === 0) return { values: wanted, leftOut: undefined };
  // A key may have moved to another index. Taking the new one away too would lock its owner out.
  const keepsAccess = returning.some((value) => omitted.has(value.index) && isAccessValue(value));
  const kept = standing.filter((value) => omitted.has(value.index) || (keepsAccess && isAccessValue(value)));
  const taken = new Set([...omitted, ...kept.map(({ index }) => index)]);
  return {
    values: sortedByIndex([...wanted.filter(({ index }) => !taken.has(index)), ...kept]),
    leftOut: [
      ...revoked
        .filter((value) => !unreadable.has(value))
        .map(({ index, type }) => ({ reason: 'access', index, type }) as const),
      ...(unreadable.size > 0 ? [{ reason: 'private' } as const] : []),
    ],
  };
}
