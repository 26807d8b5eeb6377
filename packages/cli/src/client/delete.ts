import { existsSync } from 'node:fs';
import { expectReply, type Resolver } from '@hdl/client';
import { HdlError, type Line, readLines } from '@hdl/core';
import type { Credentials } from '@hdl/core/node';
import { isFileName, streamInput } from '../filter.ts';
import { requiredCredentials } from '../identity.ts';
import { JsonReport } from '../json-report.ts';
import { printLines } from '../terminal.ts';
import { type CommandFlags, withResolver } from './with-resolver.ts';

const MAX_UNDER_WAY = 256;

interface Deletion {
  readonly handle: string;
  readonly failure?: string;
}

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
    const underWay: Promise<Deletion>[] = [];
    const json = flags.json ? new JsonReport('handles') : undefined;
    const totals = { deleted: 0, failed: 0 };
    const report = async (): Promise<void> => {
      const deletions = await Promise.all(underWay.splice(0));
      for (const { failure } of deletions) totals[failure ? 'failed' : 'deleted']++;
      await (json ? json.add(deletions) : printLines(deletions.map(toLine)));
    };
    let lastPipeline: object | undefined;
    for await (const lines of readLines(streamInput(file), flags)) {
      for (const line of lines.filter(({ text, problem }) => problem || text.trim())) {
        // Order matters, since one of the handles may hold the key or a group that lets the others be deleted.
        const pipeline = resolver.pipelineFor({ kind: 'delete', handle: line.text.trim() }, { credentials });
        if (!pipeline || pipeline !== lastPipeline || underWay.length === MAX_UNDER_WAY) await report();
        lastPipeline = pipeline;
        underWay.push(deleteOne(resolver, line, credentials));
      }
      await report();
    }
    await json?.end(totals);
  });
}

async function deleteOne(
  resolver: Resolver,
  { number, text, problem }: Line,
  credentials: Credentials,
): Promise<Deletion> {
  const handle = text.trim();
  try {
    if (problem) throw new HdlError('UNREADABLE_TEXT', `Line ${number} ${problem}.`);
    expectReply(await resolver.send({ kind: 'delete', handle }, { credentials }), 'done');
    return { handle };
  } catch (error) {
    if (!(error instanceof HdlError)) throw error;
    process.exitCode = 1;
    return { handle, failure: error.message };
  }
}

function toLine({ handle, failure }: Deletion): string {
  return failure ? `error deleting '${handle}': ${failure}` : `deleted ${handle}`;
}
