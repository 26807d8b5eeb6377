import { expectReply, type Resolver } from '@hdl/client';
import { HdlError, type Line } from '@hdl/core';
import type { Credentials } from '@hdl/core/node';

const MAX_UNDER_WAY = 256;

export interface Deletion {
  readonly handle: string;
  readonly failure?: string;
}

/** Deletes the handle on each line, in order, and gives the results some at a time. */
export async function* deleteListed(
  source: AsyncIterable<readonly Line[]>,
  resolver: Resolver,
  credentials: Credentials,
): AsyncGenerator<Deletion[]> {
  const underWay: Promise<Deletion>[] = [];
  let lastPipeline: object | undefined;
  for await (const lines of source) {
    for (const line of lines.filter(({ text, problem }) => problem || text.trim())) {
      // Order matters, since one of the handles may hold the key or a group that lets the others be deleted.
      const pipeline = resolver.pipelineFor({ kind: 'delete', handle: line.text.trim() }, { credentials });
      if (!pipeline || pipeline !== lastPipeline || underWay.length === MAX_UNDER_WAY)
        yield await Promise.all(underWay.splice(0));
      lastPipeline = pipeline;
      underWay.push(deleteOne(resolver, line, credentials));
    }
    yield await Promise.all(underWay.splice(0));
  }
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
    return { handle, failure: error.message };
  }
}
