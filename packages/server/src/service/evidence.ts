// What a login keeps of its proof, so that it can end when its key changes.
import type { HandleValue, MaybePromise } from '@hdl/core';
import { ownCopy } from '../limits/own-copy.ts';
import type { KeyEvidence, ProvenCaller, RemoteEvidence } from './types.ts';

/** Another service is asked again no more often than this. The resolver's cache adds a public key's TTL. */
const RECHECK_MS = 1000;

export function evidenceOf(handle: string, { index, type, data }: HandleValue): KeyEvidence {
  return { kind: 'stored', handle, index, type, data: ownCopy(data) };
}

export function holdsKey(values: readonly HandleValue[] | undefined, key: KeyEvidence): boolean {
  return (
    values?.some(({ index, type, data }) => index === key.index && type === key.type && data.equals(key.data)) ?? false
  );
}

/** `recheck` has just said yes. If its service cannot be asked, the key counts as gone, and a new login says why. */
export function remoteEvidence(recheck: () => Promise<boolean>, size: number): RemoteEvidence {
  let verdict: MaybePromise<boolean> = true;
  let checkedAt = Date.now();
  return {
    kind: 'remote',
    size,
    stillHolds() {
      if (verdict !== true || Math.abs(Date.now() - checkedAt) < RECHECK_MS) return verdict;
      verdict = recheck()
        .catch(() => false)
        .then((holds) => {
          [verdict, checkedAt] = [holds, Date.now()];
          return holds;
        });
      return verdict;
    },
  };
}

/** The bytes that a session holds for its caller. */
export function sizeOfProof({ identity, evidence }: ProvenCaller): number {
  return identity.handle.length + (evidence.kind === 'stored' ? evidence.data.length : evidence.size);
}
