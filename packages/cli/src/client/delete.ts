import { existsSync } from 'node:fs';
import { type Deletion, deleteListed } from '@hdl/batch';
import { HdlError, readLines } from '@hdl/core';
import { isFileName, streamInput } from '../terminal/files.ts';
import { JsonReport, printLines } from '../terminal/output.ts';
import { requiredCredentials } from './identity.ts';
import { type CommandFlags, withResolver } from './with-resolver.ts';

export async function deleteHandles(
  file: string,
  flags: CommandFlags & { readonly encoding?: string | undefined },
): Promise<void> {
  if (isFileName(file) && !existsSync(file)) {
    throw new HdlError('FILE', `There is no file ${file}.`, {
      remedy: 'Name a file that lists the handles, or - to pipe them in.',
    });
  }
  const credentials = await requiredCredentials(flags);
  await withResolver(flags, false, async (resolver) => {
    const json = flags.json ? new JsonReport('handles') : undefined;
    const totals = { deleted: 0, failed: 0 };
    for await (const deletions of deleteListed(readLines(streamInput(file), flags), resolver, credentials)) {
      for (const { failure } of deletions) totals[failure ? 'failed' : 'deleted']++;
      await (json ? json.add(deletions) : printLines(deletions.map(toLine)));
    }
    await json?.end(totals);
    if (totals.failed > 0) process.exitCode = 1;
  });
}

function toLine({ handle, failure }: Deletion): string {
  return failure ? `error deleting '${handle}': ${failure}` : `deleted ${handle}`;
}
