import { createHash } from 'node:crypto';
import { foldCase, prefixOf, suffixOf } from '../names.ts';
import { HashOption } from '../sites.ts';
import { hashByCode, type RequestDigest } from '../wire/message.ts';

export function digestRequest(headerAndBody: Buffer, code: number): RequestDigest {
  return { code, digest: createHash(hashByCode(code)).update(headerAndBody).digest() };
}

/** Which of a site's servers holds a handle: a position in its list, not a server id. RFC 3652, section 3.1.3. */
export function serverPosition(handle: string, hashOption: number, serverCount: number): number {
  if (serverCount <= 1) return 0;
  let part = handle;
  if (hashOption === HashOption.prefix) part = prefixOf(handle);
  if (hashOption === HashOption.suffix) part = suffixOf(handle);
  return Math.abs(createHash('md5').update(foldCase(part)).digest().readInt32BE(12)) % serverCount;
}
