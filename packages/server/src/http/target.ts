// Request targets are read by hand: a URL parser would rewrite `//`, `/../` and `\`, which are all legal in a handle.
import { decodeUtf8Losslessly, MalformedError } from '@hdl/core';

export const MAX_TARGET_BYTES = 8192;

const ENCODED = { path: /[%\x80-\xff]/, form: /[%+\x80-\xff]/ };
const [SPACE, PERCENT, PLUS] = [0x20, 0x25, 0x2b];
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
export function percentDecode(raw: string, place: 'path' | 'form' = 'path'): string {
  if (!ENCODED[place].test(raw)) return raw;
  if (/%(?![0-9a-f]{2})/i.test(raw))
    throw new MalformedError('A % must be followed by two hex digits. Write % as %25.');
  // In place, since a form may hold half a million escapes.
  const bytes = Buffer.from(raw, 'latin1');
  let length = 0;
  for (let at = 0; at < bytes.length; at++) {
    let byte = bytes[at] as number;
    if (byte === PERCENT) byte = 16 * hexDigit(bytes[++at]) + hexDigit(bytes[++at]);
    else if (byte === PLUS && place === 'form') byte = SPACE;
    bytes[length++] = byte;
  }
  return decodeUtf8Losslessly(bytes.subarray(0, length));
}

/** Letters have bit 6 set, and A and a end in 1. */
function hexDigit(code = 0): number {
  return (code & 0xf) + 9 * (code >> 6);
}
