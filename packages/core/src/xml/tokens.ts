import { MalformedError } from '../errors.ts';

type Attributes = ReadonlyMap<string, string>;

export type Token =
  | { readonly kind: 'start'; readonly name: string; readonly attributes: Attributes; readonly empty: boolean }
  | { readonly kind: 'end'; readonly name: string }
  | { readonly kind: 'text'; readonly text: string };

/** Shared, because a map costs more than all the rest of an element. */
const NO_ATTRIBUTES: Attributes = new Map();
const ENTITIES: Readonly<Record<string, string>> = { amp: '&', lt: '<', gt: '>', quot: '"', apos: "'" };
const ENTITY = /&(?:(amp|lt|gt|quot|apos)|#(\d{1,7})|#x([\da-f]{1,6}));/gi;
const START_TAG = /<[\p{L}_:][^\s/>]*/uy;
/** A `<` that starts no markup is text. */
const TEXT = /.+?(?=<[\p{L}_:/!?]|$)/suy;
const SPACE = /\s*/y;
const ATTRIBUTE_NAME = /.[^\s=/>]*/sy;
const UNQUOTED_VALUE = /[^\s>]*/y;
const DECLARATION_HEAD = /[^[>]*/y;

/** Any other `&` is literal, so that `?a=1&b=2` works. */
function decodeEntities(text: string): string {
  return text.replace(ENTITY, (entity, name?: string, decimal?: string, hex?: string) => {
    if (name) return ENTITIES[name.toLowerCase()] ?? entity;
    const codePoint = Number(decimal ?? `0x${hex}`);
    return codePoint <= 0x10ffff ? String.fromCodePoint(codePoint) : entity;
  });
}

class Scanner {
  private readonly text: string;
  private offset = 0;

  constructor(text: string) {
    this.text = text;
  }

  get atEnd(): boolean {
    return this.offset >= this.text.length;
  }

  skip(literal: string): boolean {
    const found = this.text.startsWith(literal, this.offset);
    if (found) this.offset += literal.length;
    return found;
  }

  /** What a sticky pattern matches here. */
  take(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    if (!pattern.test(this.text)) return '';
    const taken = this.text.slice(this.offset, pattern.lastIndex);
    this.offset = pattern.lastIndex;
    return taken;
  }

  takeThrough(end: string, what: string): string {
    const found = this.text.indexOf(end, this.offset);
    if (found < 0) throw endsInside(what);
    const taken = this.text.slice(this.offset, found);
    this.offset = found + end.length;
    return taken;
  }
}

function endsInside(what: string): MalformedError {
  return new MalformedError(`The XML ends inside ${what}.`);
}

function readAttributeValue(input: Scanner): string {
  input.take(SPACE);
  if (!input.skip('=')) return '';
  input.take(SPACE);
  const quote = ['"', "'"].find((mark) => input.skip(mark));
  return decodeEntities(quote ? input.takeThrough(quote, 'a quoted value') : input.take(UNQUOTED_VALUE));
}

function readStartTag(input: Scanner, name: string): Token {
  let attributes: Map<string, string> | undefined;
  for (let empty = false; ; ) {
    input.take(SPACE);
    if (input.atEnd) throw endsInside('a tag');
    if (input.skip('>')) return { kind: 'start', name, attributes: attributes ?? NO_ATTRIBUTES, empty };
    empty = input.skip('/');
    if (empty) continue;
    attributes ??= new Map();
    attributes.set(input.take(ATTRIBUTE_NAME), readAttributeValue(input));
  }
}

function skipDeclaration(input: Scanner): void {
  input.take(DECLARATION_HEAD);
  if (input.skip('[')) input.takeThrough(']', 'a declaration');
  input.takeThrough('>', 'a declaration');
}

/** Leaves out comments, processing instructions and declarations. */
export function* tokenize(text: string): Generator<Token> {
  const input = new Scanner(text);
  while (!input.atEnd) {
    if (input.skip('<!--')) input.takeThrough('-->', 'a comment');
    else if (input.skip('<![CDATA[')) yield { kind: 'text', text: input.takeThrough(']]>', 'a CDATA section') };
    else if (input.skip('<?')) input.takeThrough('>', 'a declaration');
    else if (input.skip('<!')) skipDeclaration(input);
    else if (input.skip('</')) yield { kind: 'end', name: input.takeThrough('>', 'a tag').trim() };
    else {
      const name = input.take(START_TAG).slice(1);
      yield name ? readStartTag(input, name) : { kind: 'text', text: decodeEntities(input.take(TEXT)) };
    }
  }
}
