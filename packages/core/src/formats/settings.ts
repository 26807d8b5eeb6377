// The settings of a .dct file. Each key is declared once, with its parser, default and help (see setting-kinds.ts).
import { HdlError } from '../errors.ts';
import { type DctObject, type DctValue, lineOfKey } from './dct.ts';

/** What is wrong with a set of files, gathered so that all of it can be reported at once. */
export class Findings {
  readonly problems: string[] = [];
  readonly warnings: string[] = [];

  add(other: Findings): void {
    for (const problem of other.problems) this.problems.push(problem);
    for (const warning of other.warnings) this.warnings.push(warning);
  }

  throwIfProblems(): void {
    if (this.problems.length > 0) throw this.asError();
  }

  asError(): HdlError {
    const problems = [...new Set(this.problems)];
    const list = `There are ${problems.length} problems:\n${problems.map((problem) => `- ${problem}`).join('\n')}`;
    return new HdlError('BAD_CONFIGURATION', problems.length === 1 ? problems.join() : list);
  }
}

/** One key as a file has it. A complaint ends a sentence that starts with the file, the line and the key. */
export interface Entry {
  readonly value: DctValue | undefined;
  readonly file: string;
  readonly findings: Findings;
  reject(complaint: string): void;
  warn(complaint: string): void;
}

/** Its texts are Markdown, for the reference. */
export interface Setting<T> {
  readonly help: string;
  /** The default in words. Absent for a key that is ignored. */
  readonly shownDefault: string | undefined;
  /** The key is ignored, and whoever writes it expects something that will not happen. */
  readonly unsupported?: boolean;
  /** The keys of its value, if that is a block or a list of blocks. */
  readonly inner?: KeyTable;
  /** A bad value is noted in the findings and reads as absent. */
  parse(entry: Entry): T;
}

export type Keys = Readonly<Record<string, Setting<unknown>>>;
export type Parsed<K extends Keys> = { readonly [Name in keyof K]: ReturnType<K[Name]['parse']> };

/** All the keys that one kind of block may have. */
export interface KeyTable {
  readonly title: string;
  /** Ends the sentence "It belongs ...". */
  readonly place: string;
  readonly keys: Keys;
}

/** One block of a file. Its values can be had only through declared keys. */
export class Settings {
  readonly file: string;
  readonly findings: Findings;
  private readonly raw: DctObject;

  constructor(raw: DctObject, file: string, findings: Findings = new Findings()) {
    this.raw = raw;
    this.file = file;
    this.findings = findings;
  }

  names(): string[] {
    return Object.keys(this.raw);
  }

  has(key: string): boolean {
    return Object.hasOwn(this.raw, key);
  }

  read<K extends Keys>(keys: K): Parsed<K> {
    const parsed = Object.entries(keys).map(([key, setting]) => [key, this.readOne(key, setting)]);
    return Object.fromEntries(parsed);
  }

  /** Leaves out the keys that the block does not have. */
  readGiven<K extends Keys>(keys: K): Partial<Parsed<K>> {
    return this.read(Object.fromEntries(Object.entries(keys).filter(([key]) => this.has(key))) as K);
  }

  /** For a key whose name the operator chooses. */
  readOne<T>(key: string, setting: Pick<Setting<T>, 'parse'>): T {
    return setting.parse({
      value: this.has(key) ? this.raw[key] : undefined,
      file: this.file,
      findings: this.findings,
      reject: (complaint) => this.reject(key, complaint),
      warn: (complaint) => this.warn(key, complaint),
    });
  }

  /** The same block, with what is wrong in it noted elsewhere. */
  notingIn(findings: Findings): Settings {
    return new Settings(this.raw, this.file, findings);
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
}
