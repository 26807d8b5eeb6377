// The two syntaxes of custom pages: {{KEY::filter}} and ${KEY}.

import { encodeComponent, encodePath } from '@hdl/core';
import { escapeMarkup } from '@hdl/core/xml';

export type PageKeys = Readonly<Record<string, string | undefined>>;

const OLD_PLACEHOLDER = /\$\{(HANDLE|ERROR|TRACE|VALUES)\}/g;
/** The only key that holds markup. */
const VALUES = 'VALUES';
/** Each level scans its text again, and takes room on the stack. */
const MAX_DEPTH = 16;

/** Where the `{{` and `}}` of each tag are that is inside no other. Braces without a partner are text. */
function outermostTags(page: string): { start: number; end: number }[] {
  const open: number[] = [];
  const tags: { start: number; end: number }[] = [];
  for (const { 0: braces, index } of page.matchAll(/\{\{|\}\}|\$\{[A-Z]+\}/g)) {
    if (braces === '{{') open.push(index);
    const start = braces === '}}' ? open.pop() : undefined;
    if (start === undefined) continue;
    while ((tags.at(-1)?.start ?? -1) > start) tags.pop();
    tags.push({ start, end: index });
  }
  return tags;
}

function unfiltered(key: string, value = ''): string {
  return key === VALUES ? value : escapeMarkup(value);
}

function fillTag(tag: string, keys: PageKeys, depth: number): string {
  const [, key = tag, filter = ''] = /^(.*?)::(.*)$/s.exec(tag) ?? [];
  const value = Object.hasOwn(keys, key) ? keys[key] : undefined;
  const [, sign, operand, text = ''] = /^([?!])([^:]*):(.*)$/s.exec(filter) ?? [];
  if (sign) return (value === operand) === (sign === '?') ? fillPage(text, keys, depth + 1) : '';
  if (value === undefined) return '';
  if (filter.startsWith('*')) return fillPage(filter.slice(1), keys, depth + 1);
  switch (filter.toLowerCase()) {
    case 'cgiescape':
      return escapeMarkup(value);
    case 'urlencodecomponent':
      return encodeComponent(value);
    case 'urlencodepath':
      return encodePath(value);
    case 'sqlstring':
      return value.split("'").map(escapeMarkup).join("''");
    default:
      return unfiltered(key, value);
  }
}

/** What is put in is not scanned again. Tags that are nested too deep stay as they are. */
export function fillPage(page: string, keys: PageKeys, depth = 0): string {
  const plain = (text: string): string => text.replace(OLD_PLACEHOLDER, (_, key: string) => unfiltered(key, keys[key]));
  let result = '';
  let done = 0;
  for (const { start, end } of depth < MAX_DEPTH ? outermostTags(page) : []) {
    result += plain(page.slice(done, start)) + fillTag(page.slice(start + 2, end), keys, depth);
    done = end + 2;
  }
  return result + plain(page.slice(done));
}
