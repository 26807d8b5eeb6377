import {
  DEFAULT_FLAGS,
  expectReply,
  homeOnSite,
  loadSite,
  type ServerResponse,
  siteAt,
  summarizeAnswer,
  withAdmin,
} from '@hdl/client';
import {
  errorLine,
  Flag,
  handleFromPasted,
  printable,
  ResponseCode,
  resolveRequest,
  responseCodeOf,
  type Site,
  toPrefixHandle,
  UsageError,
  valueLine,
  valueToJson,
} from '@hdl/core';
import { colour, printLines } from '../terminal/output.ts';
import { optionalCredentials, requiredCredentials } from './identity.ts';
import { valueTable } from './value-table.ts';
import { type CommandFlags, isForPerson, tracesByDefault, withResolver } from './with-resolver.ts';

/** Prints a server's answer and sets the exit status. Gives the result for `--json`, in the form of the REST API. */
export async function reportAnswer(handle: string, answer: ServerResponse, flags: CommandFlags): Promise<object> {
  const { reply } = answer;
  const responseCode = responseCodeOf(reply);
  const values = reply.kind === 'values' ? reply.values : undefined;
  const message = reply.kind === 'refusal' ? reply.message : '';
  if (responseCode !== ResponseCode.success) process.exitCode = 1;

  if (isForPerson(flags)) await showToPerson(handle, answer);
  else if (!flags.json && responseCode === ResponseCode.success) {
    const valueLines = values ? [...values.map((value) => `   ${valueLine(value)}`), ''] : [];
    await printLines(['', 'Got Response: ', summarizeAnswer(answer), ...valueLines]);
  } else if (!flags.json) await printLines(['', 'Got Error: ', errorLine({ code: responseCode, message })]);
  return { responseCode, handle, ...(message && { message }), ...(values && { values: values.map(valueToJson) }) };
}

async function showToPerson(handle: string, { reply }: ServerResponse): Promise<void> {
  const success = expectReply(reply, 'values', 'created', 'done');
  if (success.kind !== 'values') return printLines([`Created ${handle}`]);
  console.log(`${colour.bold(printable(handle))}\n${valueTable(success.values, process.stdout.columns || 80)}`);
}

export interface ResolveFlags extends CommandFlags {
  readonly type?: readonly string[] | undefined;
  readonly index?: readonly number[] | undefined;
  readonly authoritative?: boolean | undefined;
  readonly certified?: boolean | undefined;
}

export async function resolveHandle(pasted: string, flags: ResolveFlags, alwaysTraces: boolean): Promise<object> {
  const handle = handleFromPasted(pasted);
  if (!handle.trim()) throw new UsageError('No handle is given.', { remedy: 'Name one like 12345/report.' });
  const credentials = await optionalCredentials(flags);
  const asked = DEFAULT_FLAGS | (flags.authoritative ? Flag.authoritative : 0) | (flags.certified ? Flag.certify : 0);
  const request = resolveRequest(handle, { types: flags.type, indexes: flags.index });
  return withResolver(flags, alwaysTraces || tracesByDefault(flags), async (resolver) => {
    const answer = await resolver.exchange(request, {
      credentials,
      flags: credentials ? asked & ~Flag.publicOnly : asked,
    });
    return reportAnswer(handle, answer, flags);
  });
}

export async function createHandle(handle: string, flags: CommandFlags): Promise<object> {
  const credentials = await requiredCredentials(flags);
  const request = { kind: 'create', handle, values: withAdmin([], credentials) } as const;
  return withResolver(flags, tracesByDefault(flags), async (resolver) =>
    reportAnswer(handle, await resolver.exchange(request, { credentials }), flags),
  );
}

/** `place` is an address and port, or what `--site` takes. */
export async function homePrefixes(
  place: string | { readonly address: string; readonly port: number },
  prefixes: readonly string[],
  flags: CommandFlags,
): Promise<void> {
  const credentials = await requiredCredentials(flags);
  const site: Site = await (typeof place === 'string' ? loadSite(place) : siteAt(place.address, place.port));
  await withResolver({ ...flags, site }, tracesByDefault(flags), async (resolver) => {
    for (const handle of prefixes.map(toPrefixHandle)) {
      await homeOnSite(resolver, site, { kind: 'home', handle }, { credentials });
      if (isForPerson(flags)) console.error(`Homed ${handle}`);
    }
  });
}
