import { MalformedError } from '../errors.ts';
import { lineAndColumn } from './text.ts';

export type DctValue = string | DctValue[] | DctObject;
export interface DctObject {
  [key: string]: DctValue;
}

const MAX_DEPTH = 64;
const SEPARATORS = ' \t\r\n,;';
const keyLines = new WeakMap<DctObject, Map<string, number>>();

export function isDctObject(value: DctValue | undefined): value is DctObject {
  return typeof value === 'object' && !Array.isArray(value);
}

/** The line on which `parseDct` found a key. */
export function lineOfKey(object: DctObject, key: string): number | undefined {
  return keyLines.get(object)?.get(key);
}

/** Reads one object and, like Handle.Net, ignores what follows it. Objects have no prototype, so any key is safe. */
export function parseDct(text: string): DctObject {
  return new DctParser(text).file();
}

class DctParser {
  private readonly text: string;
  private at = 0;
  private line = 1;
  /** A bare string ends at an `=` and swallows it. */
  private swallowedEquals = false;

  constructor(text: string) {
    this.text = text;
  }

  file(): DctObject {
    const first = this.peek();
    if (first !== '{') this.fail(this.at, first ? `expected "{" but found "${first}"` : 'the file is empty');
    return this.object(1);
  }

  private object(depth: number): DctObject {
    const object: DctObject = Object.create(null);
    const lines = new Map<string, number>();
    this.items('}', depth, () => {
      const [start, line] = [this.at, this.line];
      const key = this.string();
      if (!this.swallowedEquals) {
        if (this.peek() !== '=') this.fail(start, `expected "=" after "${key.slice(0, 40)}"${hintFor(key)}`);
        this.advance();
      }
      object[key] = this.value(depth);
      lines.set(key, line);
    });
    keyLines.set(object, lines);
    return object;
  }

  private value(depth: number): DctValue {
    const next = this.peek();
    if (next === undefined) this.fail(this.at, 'the file ends where a value should be');
    if (next === '{') return this.object(depth + 1);
    if (next !== '(') return this.string();
    const list: DctValue[] = [];
    this.items(')', depth + 1, () => list.push(this.value(depth + 1)));
    return list;
  }

  private items(closer: string, depth: number, readItem: () => unknown): void {
    const start = this.at;
    if (depth > MAX_DEPTH) this.fail(start, `more than ${MAX_DEPTH} levels of nesting`);
    const opener = this.advance();
    for (let next = this.peek(); next !== closer; next = this.peek()) {
      if (next === undefined) this.fail(start, `this "${opener}" is never closed`);
      readItem();
    }
    this.advance();
  }

  private string(): string {
    const start = this.at;
    const first = this.advance();
    let next = this.advance();
    if (first === '"') {
      for (; next !== '"'; next = this.advance()) {
        if (next === undefined) this.fail(start, 'this quoted string is never closed');
        if (next === '\\') this.advance();
      }
    } else {
      while (next !== undefined && next !== '=' && !SEPARATORS.includes(next)) next = this.advance();
    }
    this.swallowedEquals = next === '=';
    if (first !== '"') return this.text.slice(start, this.at - 1);
    return this.text.slice(start + 1, this.at - 1).replace(/\\(.)/gs, (_, mark) => (mark === 'n' ? '\n' : mark));
  }

  private peek(): string | undefined {
    while (this.at < this.text.length && SEPARATORS.includes(this.text.charAt(this.at))) this.advance();
    return this.text[this.at];
  }

  private advance(): string | undefined {
    const character = this.text[this.at++];
    if (character === '\n') this.line++;
    return character;
  }

  private fail(offset: number, problem: string): never {
    const { line, column } = lineAndColumn(this.text, offset);
    throw new MalformedError(`Line ${line}, column ${column}: ${problem}.`);
  }
}

function hintFor(key: string): string {
  if (/^(#|\/\/)/.test(key)) return ' (the format has no comments; write "comment" = "...")';
  return /[\u201c\u201d]/.test(key) ? ' (use straight quotes)' : '';
}

export function formatDct(object: DctObject): string {
  return `${formatValue(object, '')}\n`;
}

function formatValue(value: DctValue, indent: string): string {
  if (typeof value === 'string') return `"${value.replace(/["\\]/g, '\\$&')}"`;
  const inner = `${indent}  `;
  const items = Array.isArray(value)
    ? value.map((item) => formatValue(item, inner))
    : Object.entries(value).map(([key, item]) => `${formatValue(key, inner)} = ${formatValue(item, inner)}`);
  const [opener, closer] = Array.isArray(value) ? '()' : '{}';
  return `${opener}\n${items.map((item) => `${inner}${item}\n`).join('')}${indent}${closer}`;
}
