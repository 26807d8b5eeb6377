// The usual ways in which a good handle is spoiled on its way into a link.
import { decodeEscapes, foldCase, handleFromPasted, MAX_HANDLE_BYTES, prefixOf, suffixOf } from '@hdl/core';

export interface Suggestion {
  readonly handle: string;
  readonly reasons: readonly string[];
}

interface Typo {
  readonly reason: string;
  mend(name: string): string;
}

const BRACKETS: Readonly<Record<string, string>> = { ')': '(', ']': '[', '}': '{' };
const PUNCTUATION = `.,;:!?'"<>\u2019\u201d\u00bb\u2026\u3002`;

/** A closing bracket with a partner is part of the name. */
function withoutPunctuation(name: string): string {
  const count = (character: string): number => name.split(character).length;
  const unpaired = Object.entries(BRACKETS).filter(([closing, opening]) => count(closing) > count(opening));
  const stray = PUNCTUATION + unpaired.map(([closing]) => closing).join('');
  const characters = [...name];
  return characters.slice(0, characters.findLastIndex((character) => !stray.includes(character)) + 1).join('');
}

function withSinglePrefix(name: string): string {
  const rest = suffixOf(name);
  return rest.includes('/') && foldCase(prefixOf(rest)) === foldCase(prefixOf(name)) ? rest : name;
}

const TYPOS: readonly Typo[] = [
  {
    reason: 'It looks like a whole URL, pasted in place of the handle.',
    mend: (name) => handleFromPasted(name).replace(/^\/+/, ''),
  },
  { reason: 'It still has percent escapes, so the link may have been encoded twice.', mend: decodeEscapes },
  { reason: 'It has invisible characters in it.', mend: (name) => name.replace(/[\p{Cc}\p{Cf}]/gu, '').trim() },
  { reason: 'It ends in punctuation, which may belong to the sentence around the link.', mend: withoutPunctuation },
  { reason: 'It ends in a slash.', mend: (name) => name.replace(/(?<!\/)\/+$/, '') },
  { reason: 'It has two slashes after its prefix.', mend: (name) => name.replace(/^([^/]+)\/\/+/, '$1/') },
  { reason: 'Its prefix appears twice.', mend: withSinglePrefix },
];

/** The name with each typo mended in turn, if it has any. */
export function suggestFor(name: string): Suggestion | undefined {
  if (name.length > MAX_HANDLE_BYTES) return undefined;
  let handle = name;
  const reasons: string[] = [];
  for (const { reason, mend } of TYPOS) {
    const mended = mend(handle);
    if (mended === handle || !mended) continue;
    handle = mended;
    reasons.push(reason);
  }
  return reasons.length > 0 ? { handle, reasons } : undefined;
}
