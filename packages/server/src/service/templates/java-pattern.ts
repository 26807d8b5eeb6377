// Rewrites a Java regular expression in RE2's syntax. Where RE2 would read the same text another way, it is spelled
// out; what RE2 cannot match in linear time is refused by name.
import { MalformedError } from '@hdl/core';

/** One character, or a set as it is written between brackets. */
type Atom = { readonly codePoint: number } | { readonly set: string; readonly negated?: boolean };

interface Modes {
  readonly dotAll: boolean;
  readonly comments: boolean;
}

const LINE_ENDS = String.raw`\n\r\x{85}\x{2028}\x{2029}`;
const VERTICAL_SPACE = String.raw`${LINE_ENDS}\x0B\f`;
const HORIZONTAL_SPACE = String.raw` \t\xA0\x{1680}\x{180E}\x{2000}-\x{200A}\x{202F}\x{205F}\x{3000}`;
const ASCII_CLASS = /^(Lower|Upper|ASCII|Alpha|Digit|Alnum|Punct|Graph|Print|Blank|Cntrl|XDigit|Space)$/;
const CONTROLS: Readonly<Record<string, number>> = { t: 9, n: 10, f: 12, r: 13, a: 7, e: 27 };
const SETS: Readonly<Record<string, Atom>> = {
  d: { set: '\\d' },
  D: { set: '\\D' },
  w: { set: '\\w' },
  W: { set: '\\W' },
  s: { set: '[:space:]' },
  S: { set: '[:^space:]' },
  h: { set: HORIZONTAL_SPACE },
  H: { set: HORIZONTAL_SPACE, negated: true },
  v: { set: VERTICAL_SPACE },
  V: { set: VERTICAL_SPACE, negated: true },
};
const OUTSIDE_CLASSES: Readonly<Record<string, string>> = {
  A: '\\A',
  G: '\\A',
  b: '\\b',
  B: '\\B',
  z: '\\z',
  // The whole string must match, so a final line break cannot be left over.
  Z: '\\z',
  R: String.raw`(?:\r\n|[${VERTICAL_SPACE}])`,
};
const UNSUPPORTED: readonly (readonly [RegExp, string])[] = [
  [/\(\?[=!]/y, 'look-ahead'],
  [/\(\?>/y, 'an atomic group'],
  [/\\[1-9k]/y, 'a back-reference'],
  [/(?:[*+?]|\{\d+,?\d*\})\+/y, 'a possessive quantifier'],
];

function unsupported(feature: string): MalformedError {
  return new MalformedError(`it uses ${feature}, which is not supported`);
}

function literal(codePoint: number): string {
  return `\\x{${codePoint.toString(16)}}`;
}

function character(text: string): { codePoint: number } {
  return { codePoint: text.codePointAt(0) ?? 0 };
}

function property(name: string, negated: boolean): Atom {
  if (ASCII_CLASS.test(name)) return { set: `[:${negated ? '^' : ''}${name.toLowerCase()}:]` };
  if (/^(In[A-Z]|blk=|block=)/.test(name)) throw unsupported('a Unicode block');
  return { set: `\\${negated ? 'P' : 'p'}{${name.replace(/^(Is|sc=|script=|gc=|general_category=)/, '')}}` };
}

/** `\Q..\E` comes first in Java too, so it works inside classes and comments alike. */
function expandQuotes(pattern: string): string {
  return pattern.replace(/\\Q(.*?)(?:\\E|$)|\\./gs, (whole, quoted?: string) =>
    quoted === undefined ? whole : [...quoted].map((text) => literal(character(text).codePoint)).join(''),
  );
}

class Translator {
  private readonly source: string;
  private offset = 0;
  private modes: Modes = { dotAll: false, comments: false };
  private readonly enclosingModes: Modes[] = [];

  constructor(source: string) {
    this.source = source;
  }

  translate(): string {
    let result = '';
    while (this.hasMore()) result += this.piece();
    return result;
  }

  private take(pattern: RegExp): RegExpExecArray | undefined {
    pattern.lastIndex = this.offset;
    const match = pattern.exec(this.source) ?? undefined;
    this.offset += match?.[0].length ?? 0;
    return match;
  }

  private hasMore(): boolean {
    if (this.modes.comments) this.take(/(?:[ \t-\r]|#[^\n\r]*)*/y);
    return this.offset < this.source.length;
  }

  private piece(): string {
    for (const [pattern, feature] of UNSUPPORTED) if (this.take(pattern)) throw unsupported(feature);
    const flags = this.take(/\(\?([a-zA-Z]*)(?:-([a-zA-Z]*))?([:)])/y);
    if (flags) return this.switchModes(flags[1] ?? '', flags[2] ?? '', flags[3] === ':');
    if (this.take(/\[/y)) return `[${this.take(/\^/y) ? '^' : ''}${this.classMembers()}]`;
    if (this.take(/\./y)) return this.modes.dotAll ? '(?s:.)' : `[^${LINE_ENDS}]`;
    const special = this.take(/\\([AGbBzZR])/y)?.[1];
    if (special) return OUTSIDE_CLASSES[special] ?? '';
    const plain = this.take(/[^\\]/uy)?.[0];
    if (plain === '(') this.enclosingModes.push(this.modes);
    if (plain === ')') this.modes = this.enclosingModes.pop() ?? this.modes;
    if (plain) return plain;
    const atom = this.atom();
    return 'set' in atom ? `[${atom.negated ? '^' : ''}${atom.set}]` : literal(atom.codePoint);
  }

  private switchModes(on: string, off: string, opensGroup: boolean): string {
    const unknown = /[^imsux]/.exec(on + off);
    if (unknown) throw unsupported(`the flag (?${unknown[0]})`);
    if (opensGroup) this.enclosingModes.push(this.modes);
    const setting = (flag: string, before: boolean): boolean => !off.includes(flag) && (before || on.includes(flag));
    this.modes = { dotAll: setting('s', this.modes.dotAll), comments: setting('x', this.modes.comments) };
    const passedOn = `${on}-${off}`.replace(/[sux]/g, '').replace(/-$/, '');
    if (opensGroup) return `(?${passedOn}:`;
    return passedOn && `(?${passedOn})`;
  }

  /** Up to and over the closing bracket. A nested class is a union, so its members are simply added. */
  private classMembers(): string {
    let members = '';
    while (this.hasMore()) {
      if (members && this.take(/\]/y)) return members;
      if (this.take(/&&/y)) throw unsupported('an intersection of classes');
      if (this.take(/\[\^/y)) throw unsupported('a negated class inside a class');
      members += this.take(/\[/y) ? this.classMembers() : this.classMember();
    }
    throw new MalformedError('a [ is never closed');
  }

  private classMember(): string {
    const first = this.atom();
    if ('set' in first) {
      if (first.negated) throw unsupported('\\H or \\V inside a class');
      return first.set;
    }
    if (!this.take(/-(?=[^[\]])/y)) return literal(first.codePoint);
    const last = this.atom();
    if ('set' in last) throw new MalformedError('a range ends in a class');
    return `${literal(first.codePoint)}-${literal(last.codePoint)}`;
  }

  private atom(): Atom {
    const plain = this.take(/([^\\])|\\([^a-zA-Z\d])/uy);
    if (plain) return character(plain[1] ?? plain[2] ?? '');
    const units = this.take(/\\u[dD][89abAB][\da-fA-F]{2}\\u[dD][c-fC-F][\da-fA-F]{2}|\\u[\da-fA-F]{4}/y);
    if (units) return character(JSON.parse(`"${units[0]}"`));
    const hex = this.take(/\\x(?:([\da-fA-F]{2})|\{([\da-fA-F]+)\})/y);
    if (hex) return { codePoint: Number.parseInt(hex[1] ?? hex[2] ?? '', 16) };
    const octal = this.take(/\\0([0-3][0-7]{2}|[0-7]{1,2})/y)?.[1];
    if (octal) return { codePoint: Number.parseInt(octal, 8) };
    const control = this.take(/\\c(.)/sy)?.[1];
    if (control) return { codePoint: control.charCodeAt(0) ^ 64 };
    const named = this.take(/\\([pP])(?:\{([\w=]+)\}|(\w))/y);
    if (named) return property(named[2] ?? named[3] ?? '', named[1] === 'P');
    const letter = this.take(/\\(.?)/sy)?.[1] ?? '';
    const codePoint = CONTROLS[letter];
    const atom = codePoint === undefined ? SETS[letter] : { codePoint };
    if (!atom) throw unsupported(`the escape \\${letter}`);
    return atom;
  }
}

export function translateJavaPattern(pattern: string): string {
  return new Translator(expandQuotes(pattern)).translate();
}
