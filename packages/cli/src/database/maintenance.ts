import { HdlError, UsageError } from '@hdl/core';
import { backUp, copyBetween, storeConfigOf, storeConfigOfPlace } from '@hdl/dbtool';
import { type Copied, checkStore, type Restored, restoreStore } from '@hdl/storage';
import { serverDirOrDefault } from '../shell/flags.ts';
import { say, warn } from '../terminal/messages.ts';
import { JsonReport, printLines } from '../terminal/output.ts';
import { type Progress, showProgress } from '../terminal/progress.ts';
import { confirmOrStop } from '../terminal/questions.ts';

interface CopyFlags {
  readonly replace: boolean;
  readonly yes: boolean;
  readonly 'case-sensitive': boolean;
}

export async function copy(from: string, to: string, flags: CopyFlags): Promise<Copied> {
  async function mayReplace(count: number): Promise<void> {
    if (flags.replace) return confirmOrStop(`Delete the ${count} handles that the target holds?`, flags.yes);
    throw new HdlError('TARGET_NOT_EMPTY', `The target is not empty: it holds ${count} handles.`, {
      remedy: 'Add --replace to delete them. To keep them, use "hdl dbtool export" and "hdl dbtool import".',
    });
  }
  // The bar starts after the question.
  let progress: Progress | undefined;
  const onProgress = (handles: number): void => {
    progress ??= showProgress('Copied');
    progress.update(handles);
  };
  return copyBetween(from, to, { caseSensitive: flags['case-sensitive'], mayReplace, onProgress, warn }).finally(() =>
    progress?.stop(),
  );
}

export function backUpTo(dir: string | undefined, target: string | undefined): Promise<string> {
  if (target === '-')
    throw new UsageError('A backup needs a file.', { remedy: '"hdl dbtool export" writes into a pipe.' });
  return backUp(serverDirOrDefault(dir), target, warn);
}

export async function restoreFrom(
  given: string | undefined,
  file: string,
  yes: boolean | undefined,
): Promise<Restored> {
  const dir = serverDirOrDefault(given);
  const config = storeConfigOf(dir);
  await confirmOrStop(`Replace all handles of ${dir} by those in ${file}?`, yes);
  return restoreStore(config, file);
}

/** Prints each problem, and tells whether there was none. */
export async function check(place: string | undefined, json: boolean | undefined): Promise<boolean> {
  const config = place ? storeConfigOfPlace(place, false) : storeConfigOf(serverDirOrDefault(undefined));
  const report = json ? new JsonReport('problems') : undefined;
  let problems = 0;
  for await (const message of checkStore(config)) {
    problems++;
    await (report ? report.add([{ message }]) : printLines([message]));
  }
  if (report) await report.end({ problems });
  else if (problems === 0) console.log('The store is sound.');
  else say('Restore a backup with "hdl dbtool restore", or remove a damaged handle with "hdl dbremove".');
  return problems === 0;
}
