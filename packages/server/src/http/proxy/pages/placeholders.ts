// The two syntaxes of custom pages: {{KEY::filter}} and ${KEY}.

import { encodeComponent, encodePath } from '@hdl/core';
import { escapeMarkup } from '@hdl/core/xml';

export type PageKeys = Readonly<Record<string, string | undefined>>;

const OLD_PLACEHOLDER = /\$\{(HANDLE|ERROR|TRACE|VALUES)\}/g;
/** The only key that holds markup. */
const VALUES = 'VALUES';

/** Where the `}}` that belongs to the `{{` at `start` is, or -1. */
function closingOf(page: string, start: number): number {
  const braces = /\{\{|\}\}|\$\{[A-Z]+\}/g;
  braces.lastIndex = start;
  let depth = 0;
  for (let found = braces.exec(page); found; found = braces.exec(page)) {
    if (found[0] === '{{') depth++;
    if (found[0] === '}}' && --depth === 0) return found.index;
  }
  return -1;
}

function unfiltered(key: string, value = ''): string {
  return key === VALUES ? value : escapeMarkup(value);
}

function fillTag(tag: string, keys: PageKeys): string {
  const [, key = tag, filter = ''] = /^(.*?)::(.*)$/s.exec(tag) ?? [];
  const value = Object.hasOwn(keys, key) ? keys[key] : undefined;
  const [, sign, operand, text = ''] = /^([?!])([^:]*):(.*)$/s.exec(filter) ?? [];
  if (sign) return (value === operand) === (sign === '?') ? fillPage(text, keys) : '';
  if (value === undefined) return '';
  if (filter.startsWith('*')) return fillPage(filter.slice(1), keys);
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

/** What is put in is not scanned again. */
export function fillPage(page: string, keys: PageKeys): string {
  const plain = (text: string): string => text.replace(OLD_PLACEHOLDER, (_, key: string) => unfiltered(key, keys[key]));
  let result = '';
  let done = 0;
  for (let start = page.indexOf('{{'); start >= 0; start = page.indexOf('{{', Math.max(done, start + 2))) {
    const end = closingOf(page, start);
    if (end < 0) continue;
    result += plain(page.slice(done, start)) + fillTag(page.slice(start + 2, end), keys);
    done = end + 2;
  }
  return result + plain(page.slice(done));
}
