// How the commands that open a server directory's store do so.

import { HdlError, type HomeRequest, printable, toPrefixHandle, UsageError } from '@hdl/core';
import { type OfflineWriter, storeConfigOf, withStore, withWriter } from '@hdl/dbtool';
import type { Store } from '@hdl/storage';
import { serverDirOrDefault } from '../shell/flags.ts';
import { say, warn } from '../terminal/messages.ts';
import { printLines } from '../terminal/output.ts';

export function reading<T>(dir: string | undefined, work: (store: Store) => Promise<T>): Promise<T> {
  return withStore(storeConfigOf(serverDirOrDefault(dir)), { warn, readOnly: true }, work);
}

export function writing<T>(
  given: string | undefined,
  author: string,
  work: (writer: OfflineWriter) => Promise<T>,
): Promise<T> {
  return withWriter(serverDirOrDefault(given), { author, warn }, work);
}

/** Gives a sentence that says what happened. */
export async function setHomed(writer: OfflineWriter, request: HomeRequest): Promise<string> {
  const applied = await writer.setHomed(request);
  if (applied.kind === 'refusal') throw new UsageError(`"${request.handle}" is no prefix. ${applied.message}`);
  const prefix = printable(toPrefixHandle(request.handle));
  if (request.kind === 'home') return `${prefix} ${applied.kind === 'written' ? 'is now' : 'was already'} homed.`;
  if (applied.kind === 'written') return `${prefix} is no longer homed.`;
  throw new HdlError('NOT_HOMED', `${prefix} is not homed.`, { remedy: '"hdl dblist -p" lists the homed prefixes.' });
}

export function removeHandles(dir: string | undefined, handles: readonly string[]): Promise<void> {
  return writing(dir, 'dbremove', async (writer) => {
    for (const handle of handles) {
      await printLines(['', `Removing ${handle}`]);
      if ((await writer.remove(handle)).kind !== 'refusal') continue;
      say(`Error: ${handle} does not exist.`);
      process.exitCode = 1;
    }
  });
}
