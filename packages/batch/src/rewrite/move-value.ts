import {
  decodeUtf8Losslessly,
  encodeUtf8Losslessly,
  type HandleValue,
  hasType,
  LOCATION_ELEMENTS,
  LOCATIONS_TYPE,
  URL_ATTRIBUTES,
} from '@hdl/core';
import { escapeMarkup, readXml } from '@hdl/core/xml';
import type { UrlMove } from './url-move.ts';

export interface UrlChange {
  readonly from: string;
  readonly to: string;
}

// The XML is edited in place, so that its layout, comments and other attributes stay byte for byte.
const COMMENT_OR_LOCATION = new RegExp(
  String.raw`<!--.*?(?:-->|$)|<(?:${LOCATION_ELEMENTS.join('|')})\s(?:"[^"]*"|'[^']*'|[^"'<>])*`,
  'gis',
);
const ATTRIBUTE = /([^\s=]+)(?:(\s*=\s*)("[^"]*"|'[^']*'|[^\s"']\S*))?/g;

/** The value with its URLs moved, or `undefined` if it has none to move. */
export function moveValue(
  value: HandleValue,
  move: UrlMove,
): { readonly value: HandleValue; readonly changes: readonly UrlChange[] } | undefined {
  const changes: UrlChange[] = [];
  const moveUrl = (text: string): string => {
    const from = text.trim();
    const to = move.apply(from);
    if (to === undefined) return text;
    changes.push({ from, to });
    return text.replace(from, () => to);
  };
  const text = decodeUtf8Losslessly(value.data);
  const moved = hasType(value, LOCATIONS_TYPE) ? moveLocations(text, moveUrl) : moveUrl(text);
  return changes.length > 0 ? { value: { ...value, data: encodeUtf8Losslessly(moved) }, changes } : undefined;
}

function moveLocations(xml: string, moveUrl: (url: string) => string): string {
  const moveAttribute = (attribute: string, name: string, equals?: string, written?: string): string => {
    if (!written || !URL_ATTRIBUTES.includes(name)) return attribute;
    const url = readXml(`<a href=${written} />`)?.attributes.get('href') ?? '';
    const moved = moveUrl(url);
    if (moved === url) return attribute;
    const quote = /^["']?/.exec(written)?.[0] ?? '';
    return `${name}${equals}${quote}${escapeMarkup(moved)}${quote}`;
  };
  return xml.replace(COMMENT_OR_LOCATION, (tag) =>
    tag.startsWith('<!') ? tag : tag.replace(ATTRIBUTE, moveAttribute),
  );
}
