import { MalformedError } from '../errors.ts';
import { tokenize } from './tokens.ts';

export interface XmlElement {
  readonly name: string;
  readonly attributes: ReadonlyMap<string, string>;
  readonly children: readonly XmlElement[];
  /** The text directly inside it, joined and trimmed. */
  readonly text: string;
}

type Content = XmlElement | string;

interface OpenTag {
  readonly element: XmlElement;
  readonly position: number;
}

function withContent(element: XmlElement, content: readonly Content[]): XmlElement {
  const text = content.filter((part) => typeof part === 'string').join('');
  return { ...element, children: content.filter((part) => typeof part !== 'string'), text: text.trim() };
}

/** Elements stay empty and side by side until an end tag gathers what follows its start tag. */
class TreeBuilder {
  private readonly content: Content[] = [];
  private readonly open: OpenTag[] = [];
  private readonly openCounts = new Map<string, number>();

  get root(): XmlElement | undefined {
    return this.content.find((part) => typeof part !== 'string');
  }

  get isComplete(): boolean {
    return this.content.length > 0 && this.open.length === 0;
  }

  add(part: Content): void {
    if (typeof part !== 'string' || this.open.length > 0) this.content.push(part);
  }

  start(element: XmlElement): void {
    this.open.push({ element, position: this.content.length });
    this.count(element.name, 1);
    this.add(element);
  }

  end(name: string): void {
    if (!this.openCounts.get(name)) return;
    for (let tag = this.open.pop(); tag; tag = this.open.pop()) {
      this.count(tag.element.name, -1);
      if (tag.element.name !== name) continue;
      this.content[tag.position] = withContent(tag.element, this.content.splice(tag.position + 1));
      return;
    }
  }

  finish(): XmlElement | undefined {
    const { root } = this;
    return root && withContent(root, this.content.slice(1));
  }

  private count(name: string, change: number): void {
    this.openCounts.set(name, (this.openCounts.get(name) ?? 0) + change);
  }
}

/**
 * Reads well-formed XML, without DTDs, and the sloppy kind that published templates rely on: bare `&`, unquoted
 * attributes, stray end tags, and elements that are never closed, which count as empty.
 * Gives `undefined` for text with no element, and throws a `MalformedError` for text that breaks off.
 */
export function readXml(text: string): XmlElement | undefined {
  const tree = new TreeBuilder();
  let afterStartTag = false;
  for (const token of tokenize(text)) {
    if (token.kind === 'text') tree.add(token.text);
    else if (token.kind === 'end') tree.end(token.name);
    else {
      const element = { name: token.name, attributes: token.attributes, children: [], text: '' };
      if (token.empty) tree.add(element);
      else tree.start(element);
    }
    if (tree.isComplete) return tree.root;
    if (token.kind !== 'text') afterStartTag = token.kind === 'start' && !token.empty;
  }
  if (afterStartTag) throw new MalformedError('The XML breaks off after a start tag.');
  return tree.finish();
}

export function childrenNamed(element: XmlElement, name: string): XmlElement[] {
  return element.children.filter((child) => child.name === name);
}
