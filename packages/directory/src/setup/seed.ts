import type { KeyObject } from 'node:crypto';
import {
  ALL_RIGHTS,
  encodeAdmin,
  formatReference,
  HdlError,
  makeValue,
  nowInSeconds,
  prefixHandleOf,
  type ValueReference,
} from '@hdl/core';
import { encodePublicKey } from '@hdl/core/node';
import { checkedStoreConfig, readServerDirectory } from '../read.ts';
import type { KeyPlan } from './plan.ts';

const AUTHOR = 'setup-server';

/** Homes the prefix of an independent service and stores its administrator. A record that exists keeps its values. */
export async function seedStore(
  path: string,
  admin: ValueReference,
  key: KeyObject,
  keyAction: KeyPlan['action'],
): Promise<void> {
  const { openStore } = await import('@hdl/storage');
  const store = await openStore(checkedStoreConfig(readServerDirectory(path)));
  try {
    await store.write({ action: 'home', handle: prefixHandleOf(admin.handle), author: AUTHOR });
    const stored = (await store.read(admin.handle))?.values;
    const held = stored?.find(({ index }) => index === admin.index);
    if (held && keyAction !== 'replace') {
      if (keyAction === 'keep' || held.data.equals(encodePublicKey(key))) return;
      const problem = `The files are written, but the store has another key at ${formatReference(admin)}, which stays.`;
      throw new HdlError('KEY_EXISTS', problem, {
        remedy: 'Go on using that key, or store the new admpub.bin there with hdl dbtool.',
      });
    }
    const written = { timestamp: nowInSeconds() };
    const others = stored?.filter(({ index }) => index !== admin.index) ?? [
      makeValue(100, 'HS_ADMIN', encodeAdmin({ ...admin, rights: ALL_RIGHTS }), written),
    ];
    const values = [...others, makeValue(admin.index, 'HS_PUBKEY', encodePublicKey(key), written)];
    await store.write({ action: 'put', handle: admin.handle, values, author: AUTHOR });
  } finally {
    await store.close();
  }
}
