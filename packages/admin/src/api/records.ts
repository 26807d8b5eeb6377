import type { ValueChange } from '@hdl/client/rest';
import type { SiteJson, ValueJson } from '@hdl/core';
import { ANONYMOUS, type Connection, isRefusal, pathTo, type Query } from './connection.ts';

export interface ShownRecord {
  readonly handle: string;
  readonly values: readonly ValueJson[];
  /** Names these very values, for If-Match. */
  readonly tag: string;
  /** It has further values, which this identity may not read. */
  readonly partial: boolean;
}

export async function readValues(api: Connection, handle: string, query: Query): Promise<Omit<ShownRecord, 'partial'>> {
  const { json, tag = '""' } = await api.call<{ values: ValueJson[] }>('GET', pathTo('handles', handle), { query });
  return { handle, values: json.values, tag };
}

/** As much as the identity may read, or null if there is no such handle. */
export async function readRecord(api: Connection, handle: string): Promise<ShownRecord | null> {
  try {
    return { ...(await readValues(api, handle, {})), partial: false };
  } catch (error) {
    if (isRefusal(error, 404)) return null;
    if (!isRefusal(error, 403)) throw error;
    return { ...(await readValues(api, handle, { publicOnly: true })), partial: true };
  }
}

/** Never replaces a handle. Gives the name, which is new if it was minted. */
export async function createHandle(
  api: Connection,
  handle: string,
  values: readonly ValueJson[],
  mint = false,
): Promise<string> {
  const query = mint ? { mintNewSuffix: true } : { overwrite: false };
  return (await api.call<{ handle: string }>('PUT', pathTo('handles', handle), { query, body: values })).json.handle;
}

/** Sends only these values, so the others stay as they are stored, also those that the caller cannot see. */
export async function putValues(
  api: Connection,
  handle: string,
  values: readonly ValueJson[],
  { overwrite, tag }: { readonly overwrite: boolean; readonly tag?: string },
): Promise<void> {
  const query = { index: 'various', overwrite };
  await api.call('PUT', pathTo('handles', handle), { query, body: values, headers: ifMatch(tag) });
}

export async function remove(
  api: Connection,
  handle: string,
  what: 'handle' | readonly number[],
  tag?: string,
): Promise<void> {
  const query = what === 'handle' ? {} : { index: what };
  await api.call('DELETE', pathTo('handles', handle), { query, headers: ifMatch(tag) });
}

function ifMatch(tag: string | undefined): Record<string, string> {
  return tag === undefined ? {} : { 'If-Match': tag };
}

export async function changeHoming(api: Connection, kind: 'home' | 'unhome', prefix: string): Promise<void> {
  await api.call(kind === 'home' ? 'POST' : 'DELETE', pathTo('prefixes', prefix));
}

export async function readSite(): Promise<SiteJson> {
  return (await ANONYMOUS.get<{ site: SiteJson }>('site')).site;
}

export function changesBetween(old: readonly ValueJson[], current: readonly ValueJson[]): ValueChange[] {
  const indexes = [...new Set([...old, ...current].map(({ index }) => index))].sort((a, b) => a - b);
  return indexes.flatMap((index) => {
    const [before, after] = [old, current].map((values) => values.find((value) => value.index === index));
    return JSON.stringify(before) === JSON.stringify(after) ? [] : { index, before, after };
  });
}
