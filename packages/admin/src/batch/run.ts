// Carries out a batch over the REST API, one entry after the other.
import type { AuthenticateEntry, BatchEntry, HomingEntry, WriteEntry } from '@hdl/batch/formats';
import {
  base64Json,
  decodeAddress,
  encodeAddress,
  errorLine,
  type HandleValue,
  HdlError,
  ResponseCode,
  type ValueJson,
  valueToJson,
} from '@hdl/core';
import { ApiError, Connection } from '../api/connection.ts';
import { changeHoming, createHandle, putValues, readSite, readValues, remove } from '../api/records.ts';
import { type AdminSession, closeSession, openSession, type Proof } from '../api/sessions.ts';
import { readPrivateKey } from '../keys/key-file.ts';
import { explain } from '../ui/page.tsx';
import type { BatchSource } from './source.ts';

export interface Result {
  readonly entry: BatchEntry;
  readonly failure?: string | undefined;
}

const exactJson = (value: HandleValue): ValueJson => ({ ...valueToJson(value), data: base64Json(value.data) });

/** The API can only overwrite, so what MODIFY requires is checked first, and held by If-Match. */
async function modify(api: Connection, handle: string, values: readonly ValueJson[]): Promise<void> {
  const stored = await readValues(api, handle, { index: values.map(({ index }) => index) });
  for (const { index } of values) {
    const old = stored.values.find((value) => value.index === index);
    if (!old)
      throw new ApiError(400, ResponseCode.valuesNotFound, `The handle has no readable value at index ${index}.`);
    if (old.permissions?.[1] === '0') {
      throw new ApiError(403, ResponseCode.insufficientPermissions, `The value at index ${index} is read-only.`);
    }
  }
  await putValues(api, handle, values, { overwrite: true, tag: stored.tag });
}

function write(api: Connection, { request }: WriteEntry): Promise<unknown> {
  switch (request.kind) {
    case 'create':
      return createHandle(api, request.handle, request.values.map(exactJson));
    case 'addValues':
      return putValues(api, request.handle, request.values.map(exactJson), { overwrite: false });
    case 'modifyValues':
      return modify(api, request.handle, request.values.map(exactJson));
    case 'removeValues':
      return remove(api, request.handle, request.indexes);
    case 'delete':
      return remove(api, request.handle, 'handle');
  }
}

async function home(api: Connection, { request, server }: HomingEntry): Promise<void> {
  const { servers } = await readSite();
  const named = decodeAddress(encodeAddress(server.address));
  const isThisServer =
    servers.length === 1 &&
    servers.some(({ address, interfaces }) => address === named && interfaces.some(({ port }) => port === server.port));
  if (isThisServer) return changeHoming(api, request.kind, request.handle);
  throw new HdlError('OTHER_SERVER', 'The site at that address is not this server alone. Use hdl genericbatch.');
}

async function proofOf({ proof }: AuthenticateEntry, source: BatchSource): Promise<Proof> {
  return 'secret' in proof ? proof : { key: await readPrivateKey(source.readFile(proof.keyFile), proof.passphrase) };
}

function isOperation(entry: BatchEntry): entry is WriteEntry | HomingEntry {
  return entry.kind === 'write' || entry.kind === 'homing';
}

/** Tries each AUTHENTICATE. What follows a bad one fails, since it must not run as the identity before. */
async function* withIdentities(
  source: BatchSource,
  signIn: (entry: AuthenticateEntry) => Promise<unknown>,
): AsyncGenerator<Result> {
  let badLine: number | undefined;
  for await (let entry of source.entries()) {
    if (entry.kind === 'authenticate') {
      try {
        await signIn(entry);
        badLine = undefined;
      } catch (error) {
        const reason = `error in authentication: ${explain(error)}`;
        entry = { kind: 'invalid', line: entry.line, reason, endsIdentity: true };
      }
    }
    if (entry.kind === 'invalid' && entry.endsIdentity) badLine = entry.line;
    yield badLine && isOperation(entry)
      ? { entry, failure: `Not sent, since the AUTHENTICATE at line ${badLine} is invalid` }
      : { entry };
  }
}

/** Reads the entries and opens the keys. Nothing is sent. */
export function checkBatch(source: BatchSource): AsyncGenerator<Result> {
  return withIdentities(source, (entry) => proofOf(entry, source));
}

/** Throws where going on would only turn the rest of the file into failures. */
async function failureOf(api: Connection, entry: WriteEntry | HomingEntry): Promise<string | undefined> {
  try {
    await (entry.kind === 'write' ? write(api, entry) : home(api, entry));
    return undefined;
  } catch (error) {
    if (error instanceof ApiError && error.status !== 401)
      return errorLine({ code: error.responseCode, message: error.reason });
    if (error instanceof HdlError && error.code === 'OTHER_SERVER') return error.message;
    throw new HdlError('BATCH_STOPPED', `The batch stopped at line ${entry.line}. ${explain(error)}`, { cause: error });
  }
}

/** An AUTHENTICATE opens a session of the batch's own, and leaves the user's as it is. */
export async function* runBatch(source: BatchSource, userApi: Connection): AsyncGenerator<Result> {
  let session: AdminSession | undefined;

  async function signIn(entry: AuthenticateEntry): Promise<void> {
    if (session) await closeSession(session);
    session = await openSession(entry.identity, await proofOf(entry, source));
  }

  try {
    for await (const { entry, failure } of withIdentities(source, signIn)) {
      const api = session ? new Connection(session.id) : userApi;
      yield { entry, failure: failure ?? (isOperation(entry) ? await failureOf(api, entry) : undefined) };
    }
  } finally {
    if (session) await closeSession(session);
  }
}
