// How the commands that open a server directory's store do so.
import { HdlError, printable } from '@hdl/core';
import { isMirror, OfflineWriter, storeConfigOf, withStore } from '@hdl/dbtool';
import type { Store } from '@hdl/storage';
import { serverDirOrDefault } from '../flags.ts';

export function warn(message: string): void {
  console.error(`Warning: ${printable(message)}`);
}

export function reading<T>(dir: string | undefined, work: (store: Store) => Promise<T>): Promise<T> {
  return withStore(storeConfigOf(serverDirOrDefault(dir)), { warn, readOnly: true }, work);
}

export function writing<T>(
  given: string | undefined,
  author: string,
  work: (writer: OfflineWriter) => Promise<T>,
): Promise<T> {
  const dir = serverDirOrDefault(given);
  return withStore(storeConfigOf(dir), { warn }, async (store) => {
    if (store.readOnly) throw new HdlError('STORE_READ_ONLY', `The ${store.name} storage of ${dir} is read-only.`);
    if (isMirror(dir)) warn(`${dir} is a mirror. What is changed here never reaches its primary.`);
    const writer = new OfflineWriter(store, author);
    const result = await work(writer);
    for (const prefix of await writer.unhomedPrefixes()) {
      warn(`${prefix} is not homed, so its handles are not served. Run: hdl dbtool home ${dir} ${prefix}`);
    }
    return result;
  });
}
