// The kinds of value that a key can be declared to have, as in `setting.yesNo(true, 'Handles may be listed.')`.
import { type DctObject, type DctValue, isDctObject } from './dct.ts';
import { type Entry, type KeyTable, type Setting, Settings } from './settings.ts';

const PLACEHOLDER = /YOUR_PREFIX|YOUR_NAMING_AUTHORITY|\$\{[^{}]*\}|\$[A-Z_]{2}\w*|\{\{[^{}]*\}\}/;

const isString = (value: DctValue): value is string => typeof value === 'string';

function expect<T extends DctValue>(
  entry: Entry,
  fits: (value: DctValue) => value is T,
  complaint: string,
): T | undefined {
  if (entry.value === undefined || fits(entry.value)) return entry.value;
  entry.reject(complaint);
  return undefined;
}

const stringIn = (entry: Entry): string | undefined => expect(entry, isString, 'must be a single string');

/** The same key, with one more step of parsing or checking. */
export function refine<T, U>(base: Setting<T>, next: (value: T, entry: Entry) => U): Setting<U> {
  return { ...base, parse: (entry) => next(base.parse(entry), entry) };
}

/** With its spaces, and perhaps empty. */
export function verbatim(help: string, shownDefault = 'none'): Setting<string | undefined> {
  return { help, shownDefault, parse: stringIn };
}

/** Trimmed. An empty one counts as absent. */
export function text(help: string, shownDefault = 'none'): Setting<string | undefined> {
  return refine(verbatim(help, shownDefault), (given) => given?.trim() || undefined);
}

/** A single string counts as a list of one. Its entries are trimmed. */
export function list(help: string, shownDefault = 'none'): Setting<string[]> {
  const isStrings = (value: DctValue): value is string | string[] => [value].flat().every(isString);
  const parse = (entry: Entry): string[] =>
    [expect(entry, isStrings, 'must be a list of strings in ( )') ?? []].flat().map((item) => item.trim());
  return { help, shownDefault, parse };
}

function firstLetter(entry: Entry, whenUnclear: boolean | undefined): boolean | undefined {
  const given = stringIn(entry)?.trim();
  if (given === undefined) return undefined;
  if (/^[ytnf]/i.test(given)) return /^[yt]/i.test(given);
  const meaning = whenUnclear === undefined ? 'left out' : whenUnclear ? 'yes' : 'no';
  entry.warn(`is "${given}", which is neither yes nor no; it counts as ${meaning}`);
  return whenUnclear;
}

/** Only the first letter counts. Handle.Net reads a few keys as no, not as their default, when that letter is unclear. */
export function yesNo(fallback: boolean, help: string, { whenUnclear = fallback } = {}): Setting<boolean> {
  return { help, shownDefault: fallback ? 'yes' : 'no', parse: (entry) => firstLetter(entry, whenUnclear) ?? fallback };
}

/** For a key whose default follows from other things. */
export function yesNoOr(shownDefault: string, help: string): Setting<boolean | undefined> {
  return { help, shownDefault, parse: (entry) => firstLetter(entry, undefined) };
}

interface IntegerOptions {
  readonly least?: number;
  readonly most?: number;
  readonly shownDefault?: string;
}

export function integer<Fallback extends number | undefined>(
  fallback: Fallback,
  help: string,
  { least = 0, most = Number.MAX_SAFE_INTEGER, shownDefault = String(fallback) }: IntegerOptions = {},
): Setting<number | Fallback> {
  return refine(verbatim(help, shownDefault), (written, entry) => {
    const given = written?.trim();
    if (given === undefined) return fallback;
    if (/^[+-]?\d+$/.test(given) && Number(given) >= least && Number(given) <= most) return Number(given);
    const range = most === Number.MAX_SAFE_INTEGER ? `of at least ${least}` : `from ${least} to ${most}`;
    entry.reject(`is "${given}", but must be a whole number ${range}`);
    return fallback;
  });
}

/** One of some lower-case words, written in any case. The first is the default. */
export function choice<const T extends string>(choices: readonly [T, ...T[]], help: string): Setting<T> {
  return refine(verbatim(help, `\`${choices[0]}\``), (written, entry) => {
    const given = written?.trim() ?? choices[0];
    const chosen = choices.find((word) => word === given.toLowerCase());
    if (!chosen) entry.reject(`is "${given}", but must be one of: ${choices.join(', ')}`);
    return chosen ?? choices[0];
  });
}

/** A block for someone else to read, such as a module. An absent one reads as empty. */
export function foreignBlock(help: string, shownDefault = 'none'): Setting<DctObject> {
  return { help, shownDefault, parse: (entry) => expect(entry, isDctObject, 'must be a block in { }') ?? {} };
}

/** Without a table, the operator names its keys. */
export function block(help: string, inner?: KeyTable, shownDefault = 'none'): Setting<Settings> {
  const open = (raw: DctObject, { file, findings }: Entry): Settings => new Settings(raw, file, findings);
  return { ...refine(foreignBlock(help, shownDefault), open), inner };
}

/** A single block counts as a list of one. */
export function blocks(help: string, inner: KeyTable): Setting<Settings[]> {
  const parse = ({ value = [], file, findings, reject }: Entry): Settings[] => {
    const items = [value].flat();
    if (!items.every(isDctObject)) reject('must be a block in { }, or a list of them in ( )');
    return items.filter(isDctObject).map((raw) => new Settings(raw, file, findings));
  };
  return { help, shownDefault: 'none', inner, parse };
}

/** A key of Handle.Net's that has no effect here, and does no harm. */
export function ignored(reason: string): Setting<undefined> {
  return { help: reason, shownDefault: undefined, parse: () => undefined };
}

export function unsupported(reason: string): Setting<undefined> {
  return { ...ignored(reason), unsupported: true };
}

/** One declaration for several keys, which then share a row of the reference. */
export function each<const Name extends string, T>(
  names: readonly Name[],
  shared: Setting<T>,
): Record<Name, Setting<T>> {
  return Object.fromEntries(names.map((name) => [name, shared])) as Record<Name, Setting<T>>;
}

/** Set-up's placeholder, or a variable that a container's template left unexpanded. */
export function placeholderIn(given: string): string | undefined {
  return PLACEHOLDER.exec(given)?.[0];
}

/** For a key in which a placeholder would otherwise come to light only when the server first connects. */
export function filledIn(base: Setting<string | undefined>): Setting<string | undefined> {
  return refine(base, (given, entry) => {
    const placeholder = placeholderIn(given ?? '');
    if (placeholder) entry.reject(`still holds the placeholder ${placeholder}. Put the real value there`);
    return given;
  });
}
