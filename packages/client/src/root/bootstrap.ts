// The records by which a client finds and trusts the root, and the files that hold them.
import type { KeyObject } from 'node:crypto';
import { mkdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  asObject,
  decodeText,
  encodeRootInfo,
  foldCase,
  type HandleRecord,
  type HandleValue,
  inSource,
  MalformedError,
  parseJson,
  type Site,
  tryDecode,
  valuesFromJson,
  valueToJson,
} from '@hdl/core';
import { decodePublicKey, writeFileAtomically } from '@hdl/core/node';
import { decodeValueFile, readOptional } from '../config/directory.ts';
import {
  distinctSites,
  ofTypes,
  PREFIX_SERVICE,
  ROOT_HANDLE,
  SERVICE,
  serviceHandlesIn,
  sitesIn,
} from '../lookup/service-values.ts';
import globalRoot from './global-root.json' with { type: 'json' };

export const TRUST_HANDLE = '0.0/0.0';
const BOOTSTRAP_FILE = 'bootstrap_handles';
const ROOT_INFO_FILE = 'root_info';

export interface Bootstrap {
  /** In milliseconds since 1970. */
  readonly lastUpdate: number;
  /** By folded handle. */
  readonly records: ReadonlyMap<string, HandleRecord>;
}

export function valuesOf({ records }: Bootstrap, handle: string): readonly HandleValue[] {
  return records.get(foldCase(handle))?.values ?? [];
}

export function rootKeysOf(bootstrap: Bootstrap): KeyObject[] {
  const values = ofTypes(valuesOf(bootstrap, TRUST_HANDLE), ['HS_PUBKEY']);
  return values.flatMap(({ data }) => tryDecode(decodePublicKey, data) ?? []);
}

export function handlesNamedIn(values: readonly HandleValue[]): string[] {
  return [...serviceHandlesIn(values, SERVICE), ...serviceHandlesIn(values, PREFIX_SERVICE)];
}

/** The sites of a record, and of the stored records that it leads to. */
export function sitesOf(bootstrap: Bootstrap, handle: string): Site[] {
  const reached = new Set([foldCase(handle)]);
  for (const name of reached) for (const next of handlesNamedIn(valuesOf(bootstrap, name))) reached.add(foldCase(next));
  return distinctSites([...reached].flatMap((name) => sitesIn(valuesOf(bootstrap, name), SERVICE)));
}

/** A file that cannot be used is an error: falling back to the public root would leak a private system's requests. */
export function readBootstrap(directory: string, refreshes: boolean): Bootstrap {
  const stored = readOptional(directory, BOOTSTRAP_FILE, (file) => {
    const bootstrap = withRootSites(bootstrapFromJson(parseJson(decodeText(file))));
    if (!refreshes || bootstrap.records.has(TRUST_HANDLE)) return bootstrap;
    throw new MalformedError(`It has no record ${TRUST_HANDLE}, whose keys vouch for updates.`, {
      remedy: 'Add the record, or put "auto_update_root_info" = "no" in the config.dct beside it.',
    });
  });
  if (stored) return stored;
  const shipped = bootstrapFromJson(globalRoot);
  const old = readOptional(directory, ROOT_INFO_FILE, (file) => {
    const record = { handle: ROOT_HANDLE, values: decodeValueFile(file) };
    return withRootSites({ lastUpdate: 0, records: new Map([[ROOT_HANDLE, record]]) });
  });
  // An old copy of the public root has no keys to refresh it by, and the shipped one has.
  return old && !shareAServer(old, shipped) ? old : shipped;
}

export function writeBootstrap(directory: string, bootstrap: Bootstrap): void {
  const records = [...bootstrap.records.values()].map(({ handle, values }) => [
    handle,
    { handle, values: values.map(valueToJson) },
  ]);
  const json = { lastUpdate: bootstrap.lastUpdate, handles: Object.fromEntries(records) };
  mkdirSync(directory, { recursive: true });
  writeFileAtomically(join(directory, BOOTSTRAP_FILE), `${JSON.stringify(json, null, 2)}\n`);
  writeFileAtomically(join(directory, ROOT_INFO_FILE), encodeRootInfo(valuesOf(bootstrap, ROOT_HANDLE)));
}

function bootstrapFromJson(json: unknown): Bootstrap {
  const { lastUpdate, handles } = asObject(json, 'The file');
  const records = Object.entries(asObject(handles, '"handles"')).map(([handle, record]): [string, HandleRecord] => [
    foldCase(handle),
    { handle, values: inSource(handle, () => valuesFromJson(record)) },
  ]);
  return { lastUpdate: typeof lastUpdate === 'number' ? lastUpdate : 0, records: new Map(records) };
}

function withRootSites(bootstrap: Bootstrap): Bootstrap {
  if (sitesOf(bootstrap, ROOT_HANDLE).length > 0) return bootstrap;
  throw new MalformedError(`It names no root site: ${ROOT_HANDLE} needs an HS_SITE value.`, {
    remedy: 'Correct the file, or remove it to use the Global Handle Registry.',
  });
}

function shareAServer(a: Bootstrap, b: Bootstrap): boolean {
  const addressesOf = (bootstrap: Bootstrap): string[] =>
    sitesOf(bootstrap, ROOT_HANDLE).flatMap(({ servers }) => servers.map(({ address }) => address));
  const known = new Set(addressesOf(b));
  return addressesOf(a).some((address) => known.has(address));
}
