import { type KeyObject, randomBytes } from 'node:crypto';
import { expectReply, type Resolver, ResponseError, type SendOptions } from '@hdl/client';
import {
  ALL_RIGHTS,
  encodeAdmin,
  equalButForTimestamp,
  formatReference,
  type HandleValue,
  HdlError,
  hasCode,
  makeValue,
  type RecordWrite,
  ResponseCode,
  toBarePrefix,
  type ValueReference,
} from '@hdl/core';
import type { Credentials } from '@hdl/core/node';
import type { ServerDirectory } from '@hdl/directory';
import { findHolder } from './diagnosis/identities.ts';
import { intendedPrefixes } from './diagnosis/prefixes.ts';
import { currentValues, identityValues } from './look-up.ts';
import { type Check, fail, failureOf, pass, type Report, skip } from './report.ts';

export interface WriteOptions {
  /** A bare key is that of whichever server admin holds it. Called only if there is something to test. */
  readonly signIn: () => Promise<Credentials | KeyObject>;
  readonly prefix: string | undefined;
  /** Ends the test after the step under way. The test handle is still deleted. */
  readonly signal: AbortSignal;
}

interface Step {
  readonly name: string;
  readonly request: RecordWrite;
  readonly after: readonly HandleValue[];
}

const FIXES: Readonly<Record<number, string>> = {
  [ResponseCode.notResponsible]: 'Home the prefix, or name another with --prefix.',
  [ResponseCode.notAuthorized]: 'Put the identity in "server_admins", and set "server_admin_full_access" to yes.',
  [ResponseCode.authenticationFailed]: 'Check the key file, and the handle and index of the identity.',
};

/** Takes a new handle through every kind of change, reads each back, and leaves nothing behind. */
export async function testWrites(
  directory: ServerDirectory,
  resolver: Resolver,
  options: WriteOptions,
): Promise<Report> {
  const report = (checks: Check[]): Report => ({ test: 'Write', probes: [], checks });
  if (!directory.site.primary) return report([skip('Only a primary server takes writes.')]);
  try {
    const prefix = options.prefix ?? intendedPrefixes(directory)[0];
    if (!prefix) return report([fail('config.dct names no prefix to write under.', 'Give one with --prefix.')]);
    const credentials = await identify(directory, resolver, await options.signIn());
    const handle = `${toBarePrefix(prefix)}/HDL-TESTTOOL-${randomBytes(8).toString('hex').toUpperCase()}`;
    return report(await runSteps(resolver, handle, { credentials, sites: [directory.site] }, options.signal));
  } catch (error) {
    return report([failureOf(error)]);
  }
}

async function identify(
  directory: ServerDirectory,
  resolver: Resolver,
  given: Credentials | KeyObject,
): Promise<Credentials> {
  if ('handle' in given) return given;
  const admins = directory.settings.server_admins;
  const holder = await findHolder(admins, given, (handle) => identityValues(directory, resolver, handle));
  if (holder) return { ...holder, key: given };
  const names = admins.map(formatReference).join(' or ') || 'any entry of "server_admins"';
  throw new HdlError('KEY_MISMATCH', `This key does not match the one at ${names}.`, {
    remedy: 'Give the right key with --key, or its identity with --id.',
  });
}

function stepsFor(handle: string, { handle: adminHandle, index }: ValueReference): Step[] {
  const admin = makeValue(100, 'HS_ADMIN', encodeAdmin({ handle: adminHandle, index, rights: ALL_RIGHTS }));
  const [added, modified] = [makeValue(1, 'DESC', 'Added by hdl testtool.'), makeValue(1, 'DESC', 'Modified.')];
  return [
    { name: 'Create', request: { kind: 'create', handle, values: [admin] }, after: [admin] },
    { name: 'Add a value to', request: { kind: 'addValues', handle, values: [added] }, after: [admin, added] },
    {
      name: 'Modify a value of',
      request: { kind: 'modifyValues', handle, values: [modified] },
      after: [admin, modified],
    },
    { name: 'Remove a value from', request: { kind: 'removeValues', handle, indexes: [1] }, after: [admin] },
    { name: 'Delete', request: { kind: 'delete', handle }, after: [] },
  ];
}

async function runSteps(
  resolver: Resolver,
  handle: string,
  send: SendOptions & { readonly credentials: Credentials },
  signal: AbortSignal,
): Promise<Check[]> {
  const checks: Check[] = [];
  let mayExist = false;
  for (const { name, request, after } of stepsFor(handle, send.credentials)) {
    try {
      if (signal.aborted) throw new HdlError('INTERRUPTED', 'The test was interrupted.');
      expectReply(await resolver.send(request, send), 'created', 'done');
      mayExist = true;
      const stored = await currentValues(resolver, handle, send.sites);
      const isStored = (value: HandleValue): boolean => stored.some((other) => equalButForTimestamp(value, other));
      if (stored.length !== after.length || !after.every(isStored)) {
        throw new HdlError('WRITE_LOST', 'The server confirmed it, but then gave other values.');
      }
      checks.push(pass(`${name} ${handle}.`));
    } catch (error) {
      const code = error instanceof ResponseError ? error.responseCode : 0;
      if (code === ResponseCode.readOnly && !mayExist) return [skip('The server is read-only.')];
      const { finding, fix } = failureOf(error, `${name} ${handle}: `);
      const cleanUp = mayExist || hasCode(error, 'OUTCOME_UNKNOWN') ? await deleteIfThere(resolver, handle, send) : [];
      return [...checks, fail(finding, FIXES[code] ?? fix), ...cleanUp];
    }
  }
  return checks;
}

async function deleteIfThere(resolver: Resolver, handle: string, send: SendOptions): Promise<Check[]> {
  try {
    const reply = await resolver.send({ kind: 'delete', handle }, send);
    if (reply.kind !== 'refusal' || reply.code !== ResponseCode.handleNotFound) expectReply(reply, 'done');
    return [];
  } catch (error) {
    return [fail(failureOf(error, `${handle} may be left behind: `).finding, 'Delete it with hdl delete.')];
  }
}
