import { HdlError } from '../errors.ts';
import { type DctObject, type DctValue, isDctObject, lineOfKey } from './dct.ts';

/** What is wrong with a set of files, gathered so that all of it can be reported at once. */
export class Findings {
  readonly problems: string[] = [];
  readonly warnings: string[] = [];

  throwIfProblems(): void {
    if (this.problems.length > 0) throw this.asError();
  }

  asError(): HdlError {
    const problems = [...new Set(this.problems)];
    const list = `There are ${problems.length} problems:\n${problems.map((problem) => `- ${problem}`).join('\n')}`;
    return new HdlError('BAD_CONFIGURATION', problems.length === 1 ? problems.join() : list);
  }
}

/** Typed access to one block of a .dct file. A bad value is noted in `findings` and reads as absent. */
export class Settings {
  readonly raw: DctObject;
  readonly file: string;
  readonly findings: Findings;

  constructor(raw: DctObject, file: string, findings: Findings = new Findings()) {
    this.raw = raw;
    this.file = file;
    this.findings = findings;
  }

  has(key: string): boolean {
    return Object.hasOwn(this.raw, key);
  }

  /** An absent block reads as an empty one. */
  block(key: string): Settings {
    const value = this.expect(key, isDctObject, 'must be a block in { }');
    return new Settings(value ?? {}, this.file, this.findings);
  }

  string(key: string): string | undefined {
    return this.expect(key, isString, 'must be a single string');
  }

  /** A single string counts as a list of one. */
  strings(key: string): string[] {
    const isStrings = (value: DctValue): value is string | string[] => [value].flat().every(isString);
    return [this.expect(key, isStrings, 'must be a list of strings in ( )') ?? []].flat();
  }

  /** Only the first letter counts. Handle.Net reads a few keys as no, not as their default, when that letter is unclear. */
  boolean(key: string, fallback: boolean, whenUnclear = fallback): boolean {
    const text = this.string(key)?.trim();
    if (text === undefined) return fallback;
    if (/^[ytnf]/i.test(text)) return /^[yt]/i.test(text);
    this.warn(key, `is "${text}", which is neither yes nor no; it counts as ${whenUnclear ? 'yes' : 'no'}`);
    return whenUnclear;
  }

  integer<T extends number | undefined>(
    key: string,
    fallback: T,
    least = 0,
    most = Number.MAX_SAFE_INTEGER,
  ): number | T {
    const text = this.string(key)?.trim();
    if (text === undefined) return fallback;
    if (/^[+-]?\d+$/.test(text) && Number(text) >= least && Number(text) <= most) return Number(text);
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    this.reject(key, `is "${text}", but must be a whole number ${range}`);
    return fallback;
  }

  /** One of some lower-case words, written in any case. */
  choice<const T extends string, F extends T | undefined>(key: string, choices: readonly T[], fallback: F): T | F {
    const text = this.string(key)?.trim();
    if (text === undefined) return fallback;
    const chosen = choices.find((choice) => choice === text.toLowerCase());
    if (!chosen) this.reject(key, `is "${text}", but must be one of: ${choices.join(', ')}`);
    return chosen ?? fallback;
  }

  reject(key: string, complaint: string): void {
    this.findings.problems.push(this.describe(key, complaint));
  }

  warn(key: string, complaint: string): void {
    this.findings.warnings.push(this.describe(key, complaint));
  }

  private describe(key: string, complaint: string): string {
    const line = lineOfKey(this.raw, key);
    return `${this.file}${line ? `, line ${line}` : ''}: "${key}" ${complaint}${/[.?]$/.test(complaint) ? '' : '.'}`;
  }

  private expect<T extends DctValue>(
    key: string,
    fits: (value: DctValue) => value is T,
    complaint: string,
  ): T | undefined {
    const value = this.has(key) ? this.raw[key] : undefined;
    if (value === undefined || fits(value)) return value;
    this.reject(key, complaint);
    return undefined;
  }
}

function isString(value: DctValue): value is string {
  return typeof value === 'string';
}
