import { HdlError } from '@hdl/core';
import { copyStore, requireExisting, storeConfigOfPlace, withStore } from '@hdl/dbtool';
import { type Copied, lockServerDirectory, type Store } from '@hdl/storage';
import { refuseSameFile } from '../filter.ts';
import { confirmOrStop } from '../prompts.ts';
import { showProgress } from '../terminal.ts';
import { warn } from './stores.ts';

interface CopyFlags {
  readonly replace: boolean;
  readonly yes: boolean;
  readonly 'case-sensitive': boolean;
}

export async function copyBetween(from: string, to: string, flags: CopyFlags): Promise<Copied> {
  const sourceConfig = requireExisting(storeConfigOfPlace(from, flags['case-sensitive']));
  return withStore(sourceConfig, { warn, readOnly: true }, async (source) => {
    const targetConfig = storeConfigOfPlace(to, source.caseSensitive);
    refuseSameFile([sourceConfig, targetConfig].flatMap((config) => (config.kind === 'sqlite' ? config.path : [])));
    const unlock = targetConfig.standsAlone ? undefined : lockServerDirectory(targetConfig.directory);
    return withStore(targetConfig, { warn }, async (target) => {
      await requireConsent(target, flags);
      const progress = showProgress('Copied');
      return copyStore(source, target, progress.update).finally(progress.stop);
    }).finally(unlock);
  });
}

async function requireConsent(target: Store, { replace, yes }: CopyFlags): Promise<void> {
  const count = await target.count();
  if (count === 0) return;
  if (replace) return confirmOrStop(`Delete the ${count} handles that the target holds?`, yes);
  throw new HdlError('TARGET_NOT_EMPTY', `The target is not empty: it holds ${count} handles.`, {
    remedy: 'Add --replace to delete them. To keep them, use "hdl dbtool export" and "hdl dbtool import".',
  });
}
