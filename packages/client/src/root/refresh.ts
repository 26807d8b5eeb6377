import { foldCase, type HandleRecord, type HandleValue, HdlError, isPublic, type Reply } from '@hdl/core';
import { expectReply } from '../errors.ts';
import { ROOT_HANDLE } from '../lookup/service-values.ts';
import { type Bootstrap, handlesNamedIn, rootKeysOf, sitesOf, TRUST_HANDLE } from './bootstrap.ts';
import { unsignedValues } from './trust.ts';

const MAX_SERVICE_HANDLES = 200;

export interface RefreshParts {
  readonly preferredServiceHandle: string | undefined;
  /** An unfiltered, certified resolution by way of the stored root. */
  resolve(handle: string): Promise<Reply>;
  leftOut(handle: string, reason: string): void;
}

/** Fetches the root's records and checks them against the stored root keys. Throws if they cannot be adopted. */
export async function fetchBootstrap(stored: Bootstrap, parts: RefreshParts): Promise<Bootstrap> {
  const fetchVerified = verifiedSource(stored, parts);
  const records = new Map<string, HandleRecord>();
  for (const handle of [TRUST_HANDLE, ROOT_HANDLE]) records.set(handle, await fetchVerified(handle));

  const tried = new Set(records.keys());
  const addService = async (handle: string): Promise<void> => {
    if (tried.has(foldCase(handle)) || tried.size > MAX_SERVICE_HANDLES) return;
    tried.add(foldCase(handle));
    try {
      const record = await fetchVerified(handle);
      records.set(foldCase(handle), record);
      await Promise.all(handlesNamedIn(record.values).map(addService));
    } catch (error) {
      // A refresh that was cut short must not be taken for one that found the services gone.
      if (!(error instanceof HdlError) || error.code === 'CLOSED') throw error;
      parts.leftOut(handle, error.message);
    }
  };
  const named = handlesNamedIn(records.get(ROOT_HANDLE)?.values ?? []);
  await Promise.all([...named, parts.preferredServiceHandle || ROOT_HANDLE].map(addService));

  const fresh = { lastUpdate: Date.now(), records };
  if (sitesOf(fresh, ROOT_HANDLE).length === 0) throw untrusted(`${ROOT_HANDLE} leads to no site.`);
  if (rootKeysOf(fresh).length === 0) throw untrusted(`${TRUST_HANDLE} holds no key.`);
  return fresh;
}

function verifiedSource(stored: Bootstrap, parts: RefreshParts): (handle: string) => Promise<HandleRecord> {
  const replies = new Map<string, Promise<Reply>>();
  const resolveOnce = (handle: string): Promise<Reply> => {
    const reply = replies.get(foldCase(handle)) ?? parts.resolve(handle);
    replies.set(foldCase(handle), reply);
    return reply;
  };
  const sources = {
    rootKeys: rootKeysOf(stored),
    valuesOf: async (handle: string): Promise<readonly HandleValue[]> => {
      const reply = await resolveOnce(handle).catch((error: unknown) => {
        if (!(error instanceof HdlError) || error.code === 'CLOSED') throw error;
      });
      return reply?.kind === 'values' ? reply.values : [];
    },
  };
  return async (handle) => {
    const record = { handle, values: expectReply(await resolveOnce(handle), 'values').values.filter(isPublic) };
    const indexes = (await unsignedValues(record, sources)).map(({ index }) => index);
    if (indexes.length === 0) return record;
    throw untrusted(`No current signature that leads to a root key covers index ${indexes.join(', ')} of ${handle}.`);
  };
}

function untrusted(reason: string): HdlError {
  return new HdlError('UNTRUSTED_ROOT', reason);
}
