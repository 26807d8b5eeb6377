import { DEFAULT_FLAGS, expectValues, type Resolver } from '@hdl/client';
import {
  Flag,
  type HandleValue,
  HdlError,
  printable,
  resolveRequest,
  toPrefixHandle,
  valueLine,
  valueToJson,
} from '@hdl/core';
import { JsonReport, printLines } from '../terminal/output.ts';
import { requiredCredentials } from './identity.ts';
import { type CommandFlags, withResolver } from './with-resolver.ts';

const NAMES_AT_ONCE = 128;

interface Listed {
  readonly handle: string;
  readonly values?: readonly HandleValue[];
}

export async function listHandles(
  prefix: string,
  flags: CommandFlags & { readonly 'show-values': boolean },
): Promise<void> {
  const credentials = await requiredCredentials(flags);
  await withResolver(flags, false, async (resolver) => {
    const report = flags.json ? new JsonReport('handles') : undefined;
    let count = 0;
    for await (const names of inGroups(
      resolver.list({ kind: 'listHandles', handle: toPrefixHandle(prefix) }, { credentials }),
    )) {
      const group = await Promise.all(
        names.map((handle) => (flags['show-values'] ? withValues(resolver, handle) : { handle })),
      );
      await (report ? report.add(group.map(toJson)) : printLines(group.flatMap(toLines)));
      count += group.length;
    }
    await report?.end({ count });
  });
}

async function* inGroups(names: AsyncIterable<string>): AsyncGenerator<string[]> {
  const group: string[] = [];
  for await (const name of names) if (group.push(name) === NAMES_AT_ONCE) yield group.splice(0);
  yield group;
}

/** Asks a primary, as the list did: a mirror may not have the newest handles yet. */
async function withValues(resolver: Resolver, handle: string): Promise<Listed> {
  try {
    const options = { bulk: true, flags: DEFAULT_FLAGS | Flag.authoritative };
    return { handle, values: expectValues(await resolver.send(resolveRequest(handle), options)) };
  } catch (error) {
    if (!(error instanceof HdlError)) throw error;
    process.exitCode = 1;
    console.error(printable(`error resolving '${handle}': ${error.message}`));
    return { handle, values: [] };
  }
}

function toLines({ handle, values }: Listed): string[] {
  return values ? ['', handle, ...values.map(valueLine)] : [handle];
}

function toJson({ handle, values }: Listed): object {
  return { handle, values: values?.map(valueToJson) };
}
