// Request targets are read by hand: a URL parser would rewrite `//`, `/../` and `\`, which are all legal in a handle.
import { decodeUtf8Losslessly, MalformedError } from '@hdl/core';

export const MAX_TARGET_BYTES = 8192;

const ENCODED = /[%\x80-\xff]/;
const ABSOLUTE_FORM = /^https?:\/\/[^/?]*\/?/i;

export interface Target {
  readonly path: string;
  readonly query: string;
}

/** A forward proxy sends `http://host/path` where others send `/path`. */
export function withoutAuthority(target: string): string {
  return target[0] === '/' ? target : target.replace(ABSOLUTE_FORM, '/');
}

export function splitTarget(target: string): Target {
  const mark = target.indexOf('?');
  return mark < 0 ? { path: target, query: '' } : { path: target.slice(0, mark), query: target.slice(mark + 1) };
}

/** `raw` holds one byte per character, as Node gives it. Bytes that are not UTF-8 give text that is not well-formed. */
export function percentDecode(raw: string): string {
  if (!ENCODED.test(raw)) return raw;
  if (/%(?![0-9a-f]{2})/i.test(raw))
    throw new MalformedError('A % must be followed by two hex digits. Write % as %25.');
  const bytes = raw.replace(/%(..)/g, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return decodeUtf8Losslessly(Buffer.from(bytes, 'latin1'));
}
