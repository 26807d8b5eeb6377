import { MalformedError } from './errors.ts';

/** One value of a handle. As an identity or a group it is written `INDEX:HANDLE`. */
export interface ValueReference {
  readonly handle: string;
  readonly index: number;
}

export const MAX_INDEX = 0x7fffffff;
const PREFIX_HANDLE_START = '0.NA/';
const NOT_ASCII = /[\u0080-\uffff]/;

/** The Handle System's case rule: only a to z change. */
export function foldCase(text: string): string {
  return NOT_ASCII.test(text) ? text.replace(/[a-z]+/g, (letters) => letters.toUpperCase()) : text.toUpperCase();
}

/** The form in which a server with this `case_sensitive` setting compares handles. */
export function handleKey(handle: string, caseSensitive: boolean): string {
  return caseSensitive ? handle : foldCase(handle);
}

/** A name without a slash is a prefix, and so lives under `0.NA`. */
export function prefixOf(handle: string): string {
  const slash = handle.indexOf('/');
  return slash < 0 ? '0.NA' : handle.slice(0, slash);
}

export function suffixOf(handle: string): string {
  return handle.slice(handle.indexOf('/') + 1);
}

export function isPrefixHandle(handle: string): boolean {
  return handle[0] === '0' && foldCase(handle.slice(0, PREFIX_HANDLE_START.length)) === PREFIX_HANDLE_START;
}

/** `12345` and `0.na/12345` both give `0.NA/12345`. */
export function toPrefixHandle(prefix: string): string {
  return foldCase(isPrefixHandle(prefix) ? prefix : PREFIX_HANDLE_START + prefix);
}

/** `12345` and `0.NA/12345` both give `12345`. */
export function toBarePrefix(prefix: string): string {
  return isPrefixHandle(prefix) ? suffixOf(prefix) : prefix;
}

/** `12345/x` gives `0.NA/12345`, folded. */
export function prefixHandleOf(handle: string): string {
  return PREFIX_HANDLE_START + foldCase(prefixOf(handle));
}

/** The spelling that is safe to compare without knowing the case rule of the handle's server. */
export function foldPrefix(handle: string): string {
  const slash = handle.indexOf('/');
  return slash < 0 || handle.startsWith('0.')
    ? foldCase(handle)
    : foldCase(handle.slice(0, slash)) + handle.slice(slash);
}

export function formatReference({ index, handle }: ValueReference): string {
  return `${index}:${handle}`;
}

/** Reads `INDEX:HANDLE`. Without an index it gives index 0, which stands for any key of the handle. */
export function parseReference(text: string): ValueReference {
  const match = /^(\d+):(.*)$/s.exec(text);
  const reference = match ? { index: Number(match[1]), handle: match[2] ?? '' } : { index: 0, handle: text };
  if (reference.index > MAX_INDEX || reference.handle === '') {
    throw new MalformedError(`"${text}" is not of the form INDEX:HANDLE.`, {
      remedy: 'Write it like 300:12345/ADMIN.',
    });
  }
  return reference;
}
