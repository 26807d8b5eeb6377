import type { Backend } from './backend.ts';
import { LastChanges } from './log/last-changes.ts';
import { readPositions } from './log/queues.ts';
import { paged } from './paging.ts';
import type { DumpPart, IncomingDump, LastChange, Store } from './store.ts';

export async function* contentOf(store: Pick<Store, 'homedPrefixes' | 'scan'>): AsyncIterable<DumpPart> {
  yield { prefixes: await store.homedPrefixes() };
  for await (const records of store.scan()) yield { records };
}

/** Replaces the target's content. Replication's state is read first, so that it is never ahead of the records. */
export async function copyContent(from: Backend, content: AsyncIterable<DumpPart>, to: IncomingDump): Promise<void> {
  const positions = await from.readLog(readPositions);
  await to.restart();
  try {
    for (const of of ['handle', 'prefix'] as const) {
      const pages = paged<LastChange>((last) =>
        from.readLog((log) => new LastChanges(log, from.caseSensitive).page(of, last?.handle)),
      );
      for await (const lastChanges of pages) await to.add({ lastChanges }, '');
    }
    for await (const part of content) await to.add(part, '');
    await to.finish(positions, { merge: false });
  } catch (error) {
    await to.restart().catch(() => {});
    throw error;
  }
}
