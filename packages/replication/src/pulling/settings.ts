import { foldCase, prefixOf, toBarePrefix } from '@hdl/core';
import { type AskPassphrase, type Credentials, readPrivateKeyFile, readSmallFile } from '@hdl/core/node';
import type { PullSettings } from '@hdl/directory';
import type { LastChange } from '@hdl/storage';

export async function loadCredentials({ identity, keyFile }: PullSettings, ask: AskPassphrase): Promise<Credentials> {
  const { index, handle, bySecret } = identity;
  if (bySecret) return { index, handle, secret: readSmallFile(keyFile) };
  return { index, handle, key: await readPrivateKeyFile(keyFile, () => ask(keyFile)) };
}

export function acceptsPrefix({ prefixes }: PullSettings, of: LastChange['of'], handle: string): boolean {
  return (
    prefixes.length === 0 || prefixes.includes(foldCase(of === 'prefix' ? toBarePrefix(handle) : prefixOf(handle)))
  );
}

/** Rounds are at the start time plus whole intervals. */
export function delayOfFirstRound({ startTime, intervalMs }: PullSettings, now: number): number {
  if (startTime === undefined) return 0;
  return startTime >= now ? startTime - now : (intervalMs - ((now - startTime) % intervalMs)) % intervalMs;
}
