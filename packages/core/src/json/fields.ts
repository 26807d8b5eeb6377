import { MalformedError } from '../errors.ts';
import { decodePublicJwk, encodePublicJwk } from '../keys/handle-form.ts';
import type { Jwk } from '../keys/jwk.ts';
import { tryDecode } from '../wire/values.ts';

export type JsonObject = Readonly<Record<string, unknown>>;

export function isJsonObject(json: unknown): json is JsonObject {
  return typeof json === 'object' && json !== null && !Array.isArray(json);
}

export function asObject(json: unknown, what: string): JsonObject {
  if (!isJsonObject(json)) throw new MalformedError(`${what} must be a JSON object.`);
  return json;
}

export function asArray(json: unknown, what: string): readonly unknown[] {
  if (!Array.isArray(json)) throw new MalformedError(`${what} must be a JSON array.`);
  return json;
}

/** A number or boolean counts as its text. */
export function asText(json: unknown, what: string): string {
  if (typeof json === 'number' || typeof json === 'boolean') return String(json);
  if (typeof json !== 'string') throw new MalformedError(`${what} must be a string.`);
  if (!json.isWellFormed()) throw new MalformedError(`${what} holds half of a surrogate pair.`);
  return json;
}

/** Clients send numbers as strings too. */
export function asInteger(json: unknown, what: string, least: number, most: number): number {
  const number = typeof json === 'string' && /^[+-]?\d+$/.test(json.trim()) ? Number(json) : json;
  if (typeof number !== 'number' || !Number.isInteger(number) || number < least || number > most) {
    throw new MalformedError(`${what} must be a whole number from ${least} to ${most}.`);
  }
  return number;
}

export function asBoolean(json: unknown, what: string): boolean {
  if (json === true || json === 'true') return true;
  if (json === false || json === 'false' || json === undefined || json === null) return false;
  throw new MalformedError(`${what} must be true or false.`);
}

export function parseHex(text: string): Buffer {
  if (text.length % 2 !== 0 || /[^0-9a-f]/i.test(text))
    throw new MalformedError('Hex data must be pairs of hex digits.');
  return Buffer.from(text, 'hex');
}

/** Either alphabet, with or without padding. Node alone would skip what it cannot read. */
export function parseBase64(text: string): Buffer {
  const digits = text.replace(/\s/g, '').replace(/={1,2}$/, '');
  if (digits.length % 4 === 1 || /[^\w+/-]/.test(digits)) throw new MalformedError('The data is not valid base64.');
  return Buffer.from(digits, 'base64');
}

/** Reads the formats that may spell any bytes: a bare string, `string`, `base64`, `hex` and `key`. */
export function plainDataFromJson(json: unknown): Buffer {
  if (!isJsonObject(json)) return Buffer.from(asText(json, '"data"'));
  const format = asText(json.format, 'The "format" of data').toLowerCase();
  switch (format) {
    case 'string':
      return Buffer.from(asText(json.value, 'A string "value"'));
    case 'base64':
      return parseBase64(asText(json.value, 'A base64 "value"'));
    case 'hex':
      return parseHex(asText(json.value, 'A hex "value"'));
    case 'key':
      return encodePublicJwk(asObject(json.value, 'A key "value"') as Jwk);
    default:
      throw new MalformedError(`The data format "${format.slice(0, 40)}" is unknown.`);
  }
}

export type KeyJson = { readonly format: 'key'; readonly value: Jwk };
export type Base64Json = { readonly format: 'base64'; readonly value: string };

export function base64Json(data: Buffer): Base64Json {
  return { format: 'base64', value: data.toString('base64') };
}

export function keyJson(data: Buffer): KeyJson | undefined {
  const value = tryDecode(decodePublicJwk, data);
  return value && { format: 'key', value };
}
