// One line of an export: a homed prefix, or a record in the JSON of the REST API.
import {
  asArray,
  asObject,
  asText,
  base64Json,
  DEFAULT_PERMISSIONS,
  decodeValue,
  encodeValue,
  type HandleRecord,
  type HandleValue,
  hasType,
  isJsonObject,
  MalformedError,
  parseBase64,
  parseJson,
  tryDecode,
  valueFromJson,
  valueToJson,
} from '@hdl/core';

export type Entry = HandleRecord | { readonly homedPrefix: string };

export function formatEntry(entry: Entry): string {
  return JSON.stringify('handle' in entry ? { handle: entry.handle, values: entry.values.map(exactJson) } : entry);
}

export function parseEntry(line: string): Entry {
  const { handle, values, homedPrefix } = asObject(parseJson(line), 'Each line');
  if (typeof homedPrefix === 'string' && handle === undefined) return { homedPrefix };
  // Unlike a new handle, an exported one may have any name, even one that is not UTF-8.
  if (typeof handle !== 'string' || handle === '') throw new MalformedError('A line needs "handle" or "homedPrefix".');
  const record = { handle, values: asArray(values, '"values"').map(valueFromExactJson) };
  if (new Set(record.values.map(({ index }) => index)).size < record.values.length) {
    throw new MalformedError(`Two values of ${handle} have the same index.`);
  }
  return record;
}

/** The most readable spelling that gives back every byte. The usual one drops, say, stray bytes after an HS_ADMIN. */
function exactJson(value: HandleValue): object {
  const wire = encodeValue(value);
  const isExact = (json: object): boolean => !!tryDecode(() => encodeValue(valueFromJson(json)), wire)?.equals(wire);
  const usual = valueToJson(value);
  // Without its permissions, a secret key would be read back as private.
  if (hasType(value, 'HS_SECKEY')) usual.permissions ??= DEFAULT_PERMISSIONS.toString(2);
  if (isExact(usual)) return usual;
  const withRawData = { ...usual, data: base64Json(value.data) };
  return isExact(withRawData) ? withRawData : { index: value.index, wire: wire.toString('base64') };
}

function valueFromExactJson(json: unknown): HandleValue {
  if (!isJsonObject(json) || json.wire === undefined) return valueFromJson(json);
  return decodeValue(parseBase64(asText(json.wire, '"wire"')));
}
