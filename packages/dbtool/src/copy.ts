import { HdlError } from '@hdl/core';
import { refuseSameFile } from '@hdl/core/node';
import {
  type Copied,
  contentOf,
  copyContent,
  type DumpPart,
  lockServerDirectory,
  OWN_QUEUE,
  type Store,
} from '@hdl/storage';
import { requireExisting, requireReplaceable, storeConfigOf, storeConfigOfPlace, withStore } from './open.ts';

/** Makes the target hold exactly what the source holds. Its readers see the old content until all has arrived. */
export async function copyStore(source: Store, target: Store, onProgress: (handles: number) => void): Promise<Copied> {
  const { log } = target;
  if (!log || target.readOnly) throw new HdlError('STORE_READ_ONLY', `The target, ${target.name}, is read-only.`);
  if (source.caseSensitive !== target.caseSensitive) {
    throw new HdlError('CASE_RULE_DIFFERS', 'One of the stores is case-sensitive, and the other is not.', {
      remedy: 'Give both the same "case_sensitive", or use export and import, which reports handles that collide.',
    });
  }
  const newestId = (await source.log?.bounds(OWN_QUEUE))?.newestId ?? 0;
  const targetId = (await log.bounds(OWN_QUEUE)).newestId;

  const copied = await copyContent({
    content: target.keepsEmptyRecords ? contentOf(source) : refusingEmptyRecords(contentOf(source), target),
    state: source.log,
    targets: [await log.openDump()],
    onProgress,
    async beforeFinish() {
      // The target's own mirrors hold what is being replaced. A gap in the numbers tells them to dump.
      if (targetId > 0) await log.continueAfter(Math.max(targetId, newestId) + 1);
    },
  });

  const arrived = await target.count();
  if (arrived !== copied.handles) {
    throw new HdlError('COPY_DIFFERS', `${copied.handles} handles were copied, but the target now holds ${arrived}.`, {
      remedy: 'Keep the source. Check that nothing else writes to the target, and that it tells all handles apart.',
    });
  }
  // The source's mirrors can then follow the target without a dump.
  if (targetId === 0 && newestId > 0) await log.continueAfter(newestId);
  return copied;
}

async function* refusingEmptyRecords(content: AsyncIterable<DumpPart>, target: Store): AsyncIterable<DumpPart> {
  for await (const part of content) {
    const empty = part.records?.find(({ values }) => values.length === 0);
    if (empty) {
      throw new HdlError(
        'EMPTY_RECORD',
        `${empty.handle} has no values, and ${target.name} cannot hold such a handle.`,
        {
          remedy: 'Nothing was copied. Give it a value, or remove it with "hdl dbremove".',
        },
      );
    }
    yield part;
  }
}

export interface CopyOptions {
  /** For a store that does not say. */
  readonly caseSensitive: boolean;
  /** Throws unless the handles that the target holds may be deleted. */
  readonly mayReplace: (handles: number) => Promise<void>;
  readonly onProgress: (handles: number) => void;
  readonly warn: (message: string) => void;
}

/** Each place is a server directory, a SQLite file or a database's URL. */
export function copyBetween(from: string, to: string, options: CopyOptions): Promise<Copied> {
  const { warn } = options;
  const sourceConfig = requireExisting(storeConfigOfPlace(from, options.caseSensitive));
  return withStore(sourceConfig, { warn, readOnly: true }, async (source) => {
    const targetConfig = storeConfigOfPlace(to, source.caseSensitive);
    refuseSameFile([sourceConfig, targetConfig].flatMap((config) => (config.kind === 'sqlite' ? config.path : [])));
    const unlock = targetConfig.standsAlone ? undefined : lockServerDirectory(targetConfig.directory);
    return withStore(targetConfig, { warn }, async (target) => {
      const held = await target.count();
      if (held > 0) await options.mayReplace(held);
      return copyStore(source, target, options.onProgress);
    }).finally(unlock);
  });
}

/** Gives the path of the backup, which without a target is a new file in the server directory. */
export function backUp(dir: string, target: string | undefined, warn: (message: string) => void): Promise<string> {
  if (target) requireReplaceable(target, 'backup');
  return withStore(requireExisting(storeConfigOf(dir)), { warn, readOnly: true }, (store) => store.checkpoint(target));
}
