// The small parts that lines are made of. Each complaint starts with Handle.Net's words for it, which scripts match.
import {
  type AdminEntry,
  type HandleValue,
  HdlError,
  type Line,
  MAX_HANDLE_BYTES,
  MAX_RECORD_BYTES,
  MAX_VALUES,
  MalformedError,
  type ValueReference,
} from '@hdl/core';

const SPACE = 0x20;

/** Unlike `String.trim`, keeps no-break and other Unicode spaces: Handle.Net stores them. */
export function trim(text: string): string {
  let start = 0;
  let end = text.length;
  while (start < end && text.charCodeAt(start) <= SPACE) start++;
  while (end > start && text.charCodeAt(end - 1) <= SPACE) end--;
  return text.slice(start, end);
}

/** Both sides of the first separator, trimmed. Without a separator there is no second side. */
export function splitOnce(text: string, separator: string): [string, string?] {
  const at = text.indexOf(separator);
  return at < 0 ? [trim(text)] : [trim(text.slice(0, at)), trim(text.slice(at + 1))];
}

export function readableText(line: Line): string {
  if (!line.problem) return line.text;
  const otherWay = line.problem.includes('code page') ? ', or give --encoding' : '';
  throw new MalformedError(`the line ${line.problem}${otherWay}`);
}

/** The reason to log for bad input. Any other error is a bug, and is thrown on. */
export function reasonOf(error: unknown): string {
  if (!(error instanceof HdlError)) throw error;
  return error.remedy ? `${error.message} ${error.remedy}` : error.message;
}

export function parseInt32(text: string, complaint: string): number {
  const number = Number(text);
  if (!/^[+-]?\d+$/.test(text) || number !== (number | 0)) {
    throw new MalformedError(`${complaint}: expected a whole number of at most 2147483647`);
  }
  return number | 0;
}

export function parseHandle(text: string): string {
  if (text === '') throw new MalformedError('error in handle name string: the handle is missing');
  if (Buffer.byteLength(text) > MAX_HANDLE_BYTES) {
    throw new MalformedError(`error in handle name string: the handle is longer than ${MAX_HANDLE_BYTES} bytes`);
  }
  return text;
}

/** A reference takes eight bytes for its length and index, even if its handle is empty. */
export function leastBytesOf({ type, data, references }: HandleValue): number {
  return references.reduce((bytes, { handle }) => bytes + 8 + handle.length, type.length + data.length);
}

export function checkRecordSize(values: number, bytes: number): void {
  if (values > MAX_VALUES || bytes > MAX_RECORD_BYTES) {
    throw new MalformedError(`a handle holds at most ${MAX_VALUES} values and ${MAX_RECORD_BYTES} bytes`);
  }
}

/** `INDEX:RIGHTS:HANDLE`. The first digit of the rights is the lowest bit. */
export function parseAdmin(text: string): AdminEntry {
  const form = 'write it like 300:111111111111:0.NA/12345';
  const [indexText, rest = ''] = splitOnce(text, ':');
  const index = parseInt32(indexText, 'error in admin index string');
  const [digits, handle] = splitOnce(rest, ':');
  if (!/^[01]{12}$/.test(digits)) {
    throw new MalformedError(`error in admin permission string: expected 12 digits, each 0 or 1; ${form}`);
  }
  if (!handle) throw new MalformedError(`error in admin handle string: the handle is missing; ${form}`);
  let rights = 0;
  for (let bit = 0; bit < digits.length; bit++) if (digits[bit] === '1') rights |= 1 << bit;
  return { index, rights, handle };
}

export function parseIndexAndHandle(text: string, complaint: string): ValueReference {
  const [index, handle] = splitOnce(text, ':');
  if (!handle) throw new MalformedError(`${complaint}: expected INDEX:HANDLE, such as 300:0.NA/12345`);
  return { index: parseInt32(index, complaint), handle };
}

/** `INDEX:HANDLE;INDEX:HANDLE;` */
export function parseMembers(text: string): ValueReference[] {
  const items = text.split(';').filter((item) => trim(item) !== '');
  if (items.length === 0) throw new MalformedError('error in admin index string: the list is empty');
  return items.map((item) => parseIndexAndHandle(item, 'error in admin index string'));
}
