// What a write does beyond its own reply: to the order of other writes, and to the stored record.
import { type Resolver, type SendOptions, valuesIn } from '@hdl/client';
import {
  equalButForTimestamp,
  foldCase,
  HdlError,
  hasType,
  isPublic,
  type RecordWrite,
  resolveRequest,
} from '@hdl/core';
import type { Credentials } from '@hdl/core/node';
import { ANONYMOUS_LOOK, readCurrent } from '../lookups.ts';

/**
 * Values that decide where other handles live and who may change them. Keys are not among them: only the acting
 * identity's are consulted.
 */
const GOVERNING_TYPES = ['HS_VLIST', 'HS_SITE', 'HS_SERV'];
const GOVERNING_FILTER = { indexes: [], types: GOVERNING_TYPES.map((type) => `${type}.`) };

/** Whether the request itself shows that it can change the outcome for other handles. */
export function governsOthers(request: RecordWrite, actor: Credentials | undefined): boolean {
  const { handle } = request;
  if (handle.startsWith('0.')) return true;
  if (handle.length === actor?.handle.length && foldCase(handle) === foldCase(actor.handle)) return true;
  return 'values' in request && request.values.some((value) => GOVERNING_TYPES.some((type) => hasType(value, type)));
}

export function replacesValues({ kind }: RecordWrite): boolean {
  return kind !== 'create' && kind !== 'addValues';
}

/** A DELETE does not say that its handle is a group, so the server is asked. Any doubt counts as yes. */
export async function holdsGoverningValues(resolver: Resolver, handle: string): Promise<boolean> {
  try {
    return Boolean(valuesIn(await resolver.send(resolveRequest(handle, GOVERNING_FILTER), ANONYMOUS_LOOK))?.length);
  } catch (error) {
    if (error instanceof HdlError) return true;
    throw error;
  }
}

/** Whether the record is as the write would leave it. */
export async function isInEffect(resolver: Resolver, request: RecordWrite, options: SendOptions): Promise<boolean> {
  const current = await readCurrent(
    resolver,
    { handle: request.handle, indexes: indexesOf(request), types: [] },
    options,
  );
  if ('failure' in current) return false;
  const { exists, values, partial } = current;
  if (request.kind === 'delete') return !exists;
  if (!exists) return false;
  if (request.kind === 'removeValues') return !partial && values.length === 0;
  const expected = partial ? request.values.filter(isPublic) : request.values;
  // That a private value is there proves an addition, but not a change.
  if (request.kind === 'modifyValues' && partial) return false;
  return (
    expected.length === values.length &&
    expected.every((value) => values.some((stored) => equalButForTimestamp(value, stored)))
  );
}

function indexesOf(request: RecordWrite): readonly number[] {
  if (request.kind === 'removeValues') return request.indexes;
  return request.kind === 'create' || request.kind === 'delete' ? [] : request.values.map(({ index }) => index);
}
