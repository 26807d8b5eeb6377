import { MalformedError } from '../errors.ts';
import type { XmlElement } from './read.ts';

export const MAX_XML_DEPTH = 100;
const ESCAPES: Readonly<Record<string, string>> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

/** Makes text safe in the content or a quoted attribute of XML and HTML. */
export function escapeMarkup(text: string): string {
  return text.replace(/[&<>"']/g, (character) => ESCAPES[character] ?? '&#39;');
}

/** Other readers turn raw line breaks in attributes into spaces, and refuse the remaining control characters. */
function escapeXml(text: string): string {
  return escapeMarkup(text).replace(/[^ -\ufffd]/g, (character) =>
    '\t\n\r'.includes(character) ? `&#${character.charCodeAt(0)};` : '\ufffd',
  );
}

function writeElement({ name, attributes, children, text }: XmlElement, depth: number): string {
  if (depth > MAX_XML_DEPTH) throw new MalformedError(`The XML is nested more than ${MAX_XML_DEPTH} deep.`);
  const start = name + [...attributes].map(([key, value]) => ` ${key}="${escapeXml(value)}"`).join('');
  const content = escapeXml(text) + children.map((child) => writeElement(child, depth + 1)).join('');
  return content ? `<${start}>${content}</${name}>` : `<${start}/>`;
}

/** Escapes text and attribute values. Names are written as they are. */
export function writeXml(element: XmlElement): string {
  return writeElement(element, 1);
}
