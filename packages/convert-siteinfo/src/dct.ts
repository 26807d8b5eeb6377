import {
  type DctObject,
  type DctValue,
  decodeText,
  formatDct,
  isJsonObject,
  MalformedError,
  parseDct,
  parseJson,
} from '@hdl/core';

/** Both forms open with a brace. JSON has a colon after its first key, where .dct has an equals sign. */
const JSON_START = /^\s*\{\s*"[^"]*"\s*:/;
/** As deep as the .dct reader goes. */
const MAX_DEPTH = 64;

export function convertDct(file: Buffer): string {
  const text = decodeText(file);
  if (JSON_START.test(text)) return formatDct(toDctValue(parseJson(text), []) as DctObject);
  return `${JSON.stringify(parseDct(text), null, 2)}\n`;
}

/** A .dct file holds only text, so numbers and booleans are spelt as its readers expect them. */
function toDctValue(json: unknown, path: readonly string[]): DctValue {
  if (typeof json === 'string') return json;
  if (typeof json === 'boolean') return json ? 'yes' : 'no';
  if (Number.isSafeInteger(json)) return String(json);
  if (path.length >= MAX_DEPTH) throw new MalformedError(`There are more than ${MAX_DEPTH} levels of nesting.`);
  if (Array.isArray(json)) return json.map((item, n) => toDctValue(item, [...path, String(n)]));
  if (!isJsonObject(json)) {
    throw new MalformedError(`"${path.join('.')}" is ${json}, which a .dct file cannot hold exactly.`, {
      remedy: 'Write it as a string, or leave it out.',
    });
  }
  return Object.fromEntries(Object.entries(json).map(([key, item]) => [key, toDctValue(item, [...path, key])]));
}
