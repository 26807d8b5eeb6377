// The one reader for all files that people write.

import { HdlError, MalformedError, messageOf, UsageError } from '../errors.ts';
import { looksLikeText } from '../values.ts';
import { isUtf8 } from '../wire/bytes.ts';

export interface TextOptions {
  /** For a file in a legacy code page, such as `windows-1252`. A byte-order mark wins over it. */
  readonly encoding?: string | undefined;
}

export interface Line {
  /** From 1. */
  readonly number: number;
  readonly text: string;
  /** Set if the line could not be read. Its text must then not be stored. */
  readonly problem?: string;
}

export const MAX_LINE_LENGTH = 4 << 20;
const LINE_END = /\r\n|\r|\n/;
const SNIFF_BYTES = 256;
const CHUNK_BYTES = 65_536;
// Code pages cannot be told apart, and a wrong guess would store a wrong identifier.
const NOT_UNICODE = 'is not UTF-8: it looks like a legacy code page such as Windows-1252. Save the file as UTF-8';

function detectUnicode(head: Buffer): string | undefined {
  if (head[0] === 0xef && head[1] === 0xbb && head[2] === 0xbf) return 'utf-8';
  if (head[0] === 0xff && head[1] === 0xfe) return 'utf-16le';
  if (head[0] === 0xfe && head[1] === 0xff) return 'utf-16be';
  // Without a mark, UTF-16 shows by the zero half of each ASCII character. No text has a zero unit.
  let [even, odd] = [0, 0];
  const units = Math.min(head.length, SNIFF_BYTES) >> 1;
  for (let unit = 0; unit < units; unit++) {
    if (head.readUInt16BE(unit * 2) === 0) return undefined;
    if (head[unit * 2] === 0) even++;
    if (head[unit * 2 + 1] === 0) odd++;
  }
  if (Math.max(even, odd) * 4 <= units) return undefined;
  return odd > even ? 'utf-16le' : 'utf-16be';
}

type Decoder = InstanceType<typeof TextDecoder>;

function makeDecoder(encoding: string): Decoder {
  try {
    return new TextDecoder(encoding);
  } catch (cause) {
    throw new UsageError(`"${encoding}" is not a known text encoding.`, {
      cause,
      remedy: 'Try utf-8 or windows-1252.',
    });
  }
}

/** Cuts bytes into decoded lines as they come. */
class LineDecoder {
  /** Absent for UTF-8, which is cut as bytes so that each line can be judged alone. */
  private readonly decoder: Decoder | undefined;
  /** Absent while the rest of a line that is too long goes by. */
  private unfinished: string | undefined = '';
  private afterCr = false;
  private number = 0;

  constructor(head: Buffer, { encoding = 'utf-8' }: TextOptions) {
    const decoder = makeDecoder(detectUnicode(head) ?? encoding);
    this.decoder = decoder.encoding === 'utf-8' ? undefined : decoder;
  }

  push(chunk: Buffer): Line[] {
    return this.cut(this.decoder?.decode(chunk, { stream: true }) ?? chunk.toString('latin1'));
  }

  /** The text after the last line end counts as a line, even if it is empty. */
  end(): Line[] {
    const lines = this.cut(this.decoder?.decode() ?? '');
    return this.unfinished === undefined ? lines : [...lines, this.finishLine(this.unfinished)];
  }

  /** Scans only the new text, since a long line may come in many small chunks. */
  private cut(text: string): Line[] {
    const endsCrLf = this.afterCr && text.startsWith('\n');
    if (text !== '') this.afterCr = text.endsWith('\r');
    const lines: Line[] = [];
    for (const [n, piece] of (endsCrLf ? text.slice(1) : text).split(LINE_END).entries()) {
      if (n > 0) {
        if (this.unfinished !== undefined) lines.push(this.finishLine(this.unfinished));
        this.unfinished = '';
      }
      if (this.unfinished === undefined) continue;
      this.unfinished += piece;
      if (this.unfinished.length <= MAX_LINE_LENGTH) continue;
      // Reported now, since its end may never come.
      lines.push({ number: ++this.number, text: '', problem: `is longer than ${MAX_LINE_LENGTH} characters` });
      this.unfinished = undefined;
    }
    return lines;
  }

  private finishLine(piece: string): Line {
    const number = ++this.number;
    if (this.decoder) {
      return piece.includes('\ufffd')
        ? { number, text: piece, problem: `is not valid ${this.decoder.encoding}` }
        : { number, text: piece };
    }
    if (!/[\u0080-\u00ff]/.test(piece)) return { number, text: piece };
    const bytes = Buffer.from(piece, 'latin1');
    // Files joined end to end have a mark at the start of a later line too.
    return isUtf8(bytes)
      ? { number, text: bytes.toString().replace(/^\ufeff+/, '') }
      : { number, text: piece, problem: NOT_UNICODE };
  }
}

/** Streams a file's lines, a chunk's worth at a time. */
export async function* readLines(source: AsyncIterable<Buffer>, options: TextOptions = {}): AsyncGenerator<Line[]> {
  let head: Buffer = Buffer.alloc(0);
  let decoder: LineDecoder | undefined;
  for await (const chunk of source) {
    if (decoder) yield decoder.push(chunk);
    else {
      head = Buffer.concat([head, chunk]);
      if (head.length < 4) continue;
      decoder = new LineDecoder(head, options);
      yield decoder.push(head);
    }
  }
  if (!decoder) {
    decoder = new LineDecoder(head, options);
    yield decoder.push(head);
  }
  yield decoder.end().filter((line, n, lines) => n < lines.length - 1 || line.text !== '' || line.problem);
}

/** A whole file as text with LF line ends. */
export function decodeText(file: Buffer, options: TextOptions = {}): string {
  const decoder = new LineDecoder(file, options);
  const parts: string[] = [];
  // A chunk at a time: the objects for millions of short lines would take a gigabyte.
  for (let at = 0; at < file.length + CHUNK_BYTES; at += CHUNK_BYTES) {
    const lines = at < file.length ? decoder.push(file.subarray(at, at + CHUNK_BYTES)) : decoder.end();
    const unreadable = lines.find((line) => line.problem);
    if (unreadable) throw new HdlError('UNREADABLE_TEXT', `Line ${unreadable.number} ${unreadable.problem}.`);
    if (lines.length > 0) parts.push(lines.map((line) => line.text).join('\n'));
  }
  return parts.join('\n');
}

/** For files that come in a binary and a text form. The binary forms all hold a zero length byte early on. */
export function isTextFile(file: Buffer): boolean {
  return (
    detectUnicode(file) !== undefined || looksLikeText(Buffer.from(file.subarray(0, SNIFF_BYTES).toString('latin1')))
  );
}

export function lineAndColumn(text: string, offset: number): { line: number; column: number } {
  const lines = text.slice(0, offset).split('\n');
  return { line: lines.length, column: (lines.at(-1)?.length ?? 0) + 1 };
}

export function parseJson(text: string): unknown {
  try {
    return JSON.parse(text);
  } catch (cause) {
    // Some of V8's messages quote the text, which may hold a secret.
    const [, reason, offset] = /^(.*) in JSON at position (\d+)/.exec(messageOf(cause)) ?? [];
    if (offset === undefined)
      throw new MalformedError(text.trim() ? 'This is not valid JSON.' : 'There is no JSON: it is empty.');
    const { line, column } = lineAndColumn(text, Number(offset));
    throw new MalformedError(`This is not valid JSON. Line ${line}, column ${column}: ${reason}.`);
  }
}

/** Makes other people's text safe for a terminal or a log line: control and direction characters become escapes. */
export function printable(text: string): string {
  const escaped = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, '0')}`;
  return text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu, escaped);
}
