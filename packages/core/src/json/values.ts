import { MalformedError } from '../errors.ts';
import { MAX_INDEX, type ValueReference } from '../names.ts';
import {
  type AdminEntry,
  ALL_RIGHTS,
  DEFAULT_PERMISSIONS,
  DEFAULT_TTL,
  type HandleValue,
  hasType,
  looksLikeText,
  makeValue,
} from '../values.ts';
import { decodeSite, encodeSite } from '../wire/sites.ts';
import { decodeAdmin, decodeGroup, encodeAdmin, encodeGroup, tryDecode } from '../wire/values.ts';
import {
  asArray,
  asBoolean,
  asInteger,
  asObject,
  asText,
  type Base64Json,
  base64Json,
  isJsonObject,
  type KeyJson,
  keyJson,
  plainDataFromJson,
} from './fields.ts';
import { type SiteJson, siteFromJson, siteToJson } from './sites.ts';

export interface AdminJson extends ValueReference {
  /** The rights as twelve binary digits: list handles first, add handle last. */
  readonly permissions: string;
  readonly legacyByteLength?: boolean;
}

export type DataJson =
  | { readonly format: 'string'; readonly value: string }
  | Base64Json
  | KeyJson
  | { readonly format: 'admin'; readonly value: AdminJson }
  | { readonly format: 'vlist'; readonly value: readonly ValueReference[] }
  | { readonly format: 'site'; readonly value: SiteJson };

/** A value as the REST API gives it. */
export interface ValueJson {
  index: number;
  type: string;
  data: DataJson;
  permissions?: string;
  ttl?: number | string;
  timestamp?: string;
  references?: readonly ValueReference[];
}

const MAX_UINT32 = 0xffffffff;
const ISO_TIME = /^\d{4}-\d\d-\d\d(T\d\d:\d\d(:\d\d(\.\d+)?)?(?<zone>Z|[+-]\d\d:?\d\d)?)?$/;

export function valueToJson(value: HandleValue): ValueJson {
  const json: ValueJson = { index: value.index, type: value.type, data: dataToJson(value) };
  if (value.permissions !== DEFAULT_PERMISSIONS) json.permissions = value.permissions.toString(2).padStart(4, '0');
  json.ttl = value.ttlType === 0 ? value.ttl : formatTime(value.ttl);
  if (value.timestamp !== 0) json.timestamp = formatTime(value.timestamp);
  if (value.references.length > 0) json.references = value.references;
  return json;
}

export function valueFromJson(json: unknown): HandleValue {
  const { index, type, data, ttl, timestamp, permissions, references } = asObject(json, 'A value');
  const relative = typeof ttl !== 'string' || /^[+-]?\d+$/.test(ttl.trim());
  // An index below 1 is well-formed JSON: the service refuses it with its own code.
  return makeValue(asInteger(index, '"index"', -MAX_INDEX - 1, MAX_INDEX), asText(type, '"type"'), dataFromJson(data), {
    ttlType: relative ? 0 : 1,
    ttl: relative ? asInteger(ttl ?? DEFAULT_TTL, '"ttl"', -MAX_INDEX - 1, MAX_UINT32) >>> 0 : parseTime(ttl, '"ttl"'),
    timestamp: timestamp === undefined || timestamp === null ? 0 : parseTime(timestamp, '"timestamp"'),
    references: asArray(references ?? [], '"references"').map(referenceFromJson),
    ...(permissions !== undefined && permissions !== null && { permissions: permissionsFromJson(permissions) }),
  });
}

/** Takes an array of values, an object with `values`, or one value. */
export function valuesFromJson(json: unknown): HandleValue[] {
  if (Array.isArray(json)) return json.map(valueFromJson);
  const object = asObject(json, 'The body, if it is not an array of values,');
  return 'values' in object ? asArray(object.values, '"values"').map(valueFromJson) : [valueFromJson(object)];
}

export function dataToJson(value: Pick<HandleValue, 'type' | 'data'>): DataJson {
  const { data } = value;
  return (
    structuredJson(value) ?? (looksLikeText(data) ? { format: 'string', value: data.toString() } : base64Json(data))
  );
}

function structuredJson(value: Pick<HandleValue, 'type' | 'data'>): DataJson | undefined {
  if (value.type[2] !== '_') return undefined;
  if (hasType(value, 'HS_ADMIN')) {
    const admin = tryDecode(decodeAdmin, value.data);
    return admin && { format: 'admin', value: adminToJson(admin) };
  }
  if (hasType(value, 'HS_VLIST')) {
    const members = tryDecode(decodeGroup, value.data);
    return members && { format: 'vlist', value: members };
  }
  if (hasType(value, 'HS_SITE') || hasType(value, 'HS_NA_DELEGATE')) {
    const site = tryDecode(decodeSite, value.data);
    return site && { format: 'site', value: siteToJson(site) };
  }
  return hasType(value, 'HS_PUBKEY') ? keyJson(value.data) : undefined;
}

export function dataFromJson(json: unknown): Buffer {
  if (!isJsonObject(json) || typeof json.format !== 'string') return plainDataFromJson(json);
  switch (json.format.toLowerCase()) {
    case 'admin':
      return encodeAdmin(adminFromJson(json.value));
    case 'vlist':
      return encodeGroup(asArray(json.value, 'A vlist "value"').map(referenceFromJson));
    case 'site':
      return encodeSite(siteFromJson(json.value));
    default:
      return plainDataFromJson(json);
  }
}

function adminToJson({ handle, index, rights, legacyByteLength }: AdminEntry): AdminJson {
  const permissions = (rights & ALL_RIGHTS).toString(2).padStart(12, '0');
  return legacyByteLength ? { handle, index, permissions, legacyByteLength } : { handle, index, permissions };
}

function adminFromJson(json: unknown): AdminEntry {
  const { permissions, legacyByteLength } = asObject(json, 'An admin "value"');
  return {
    ...referenceFromJson(json),
    rights: rightsFromJson(permissions ?? 0),
    legacyByteLength: asBoolean(legacyByteLength, '"legacyByteLength"'),
  };
}

function rightsFromJson(json: unknown): number {
  if (json === '*' || typeof json === 'boolean') return json ? ALL_RIGHTS : 0;
  if (typeof json === 'number') return asInteger(json, 'Admin "permissions"', 0, ALL_RIGHTS);
  if (typeof json === 'string' && /^[01]{0,12}$/.test(json)) return Number.parseInt(`0${json}`, 2);
  if (Array.isArray(json) && json.length <= 12) {
    const isSet = (flag: unknown): boolean =>
      flag === 0 || flag === 1 ? flag === 1 : asBoolean(flag, 'An admin permission');
    return json.reduce((rights: number, flag, bit) => rights | (isSet(flag) ? 1 << bit : 0), 0);
  }
  throw new MalformedError('Admin "permissions" must be up to twelve digits 0 or 1.');
}

function permissionsFromJson(json: unknown): number {
  const digits = json === '*' ? '1111' : asText(json, '"permissions"');
  if (!/^[01]{4}$/.test(digits)) throw new MalformedError('"permissions" must be four digits 0 or 1, such as "1110".');
  return Number.parseInt(digits, 2);
}

function referenceFromJson(json: unknown): ValueReference {
  const { handle, index } = asObject(json, 'A reference');
  return {
    handle: asText(handle, 'The "handle" of a reference'),
    index: asInteger(index, 'The "index" of a reference', -MAX_INDEX - 1, MAX_INDEX),
  };
}

const datesByDay = new Map<number, string>();
const twoDigits = (number: number): string => `${number < 10 ? '0' : ''}${Math.floor(number)}`;

/** Seconds since 1970 as UTC in ISO 8601. */
export function formatTime(seconds: number): string {
  // Every value of every read has a time, and Date is slow. Most of them fall on few days.
  const day = Math.floor(seconds / 86_400);
  let date = datesByDay.get(day);
  if (date === undefined) {
    date = new Date(day * 86_400_000).toISOString().slice(0, 11);
    if (datesByDay.size < 10_000) datesByDay.set(day, date);
  }
  const inDay = seconds - day * 86_400;
  return `${date}${twoDigits(inDay / 3600)}:${twoDigits((inDay / 60) % 60)}:${twoDigits(inDay % 60)}Z`;
}

/** An ISO 8601 time in seconds since 1970. Without a zone it is UTC. */
export function parseTime(json: unknown, what: string): number {
  const match = ISO_TIME.exec(asText(json, what).trim());
  const seconds = match
    ? Math.floor(Date.parse(match[1] && !match.groups?.zone ? `${match[0]}Z` : match[0]) / 1000)
    : -1;
  if (!(seconds >= 0 && seconds <= MAX_UINT32)) {
    throw new MalformedError(`${what} must be a time from 1970 to 2106, written like 2026-01-02T03:04:05Z.`);
  }
  return seconds;
}
