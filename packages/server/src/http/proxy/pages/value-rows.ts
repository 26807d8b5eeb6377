import {
  decodeAdmin,
  decodeGroup,
  formatReference,
  formatTime,
  type HandleValue,
  hasType,
  looksLikeText,
  nameRights,
  tryDecode,
  type ValueReference,
} from '@hdl/core';
import { escapeMarkup } from '@hdl/core/xml';
import { dataAsText } from '../../../service/templates/interpreter.ts';
import { pathOfHandle } from '../encoding.ts';
import { anchor, linkIfAddress } from './html.ts';

const HEADINGS = ['Index', 'Type', 'Timestamp (UTC)', 'Data'].map((text) => `<th scope="col">${text}</th>`).join('');

export function linkToValues(handle: string, text: string): string {
  return anchor(`${pathOfHandle(handle)}?noredirect`, text);
}

function referenceLink(reference: ValueReference): string {
  return linkToValues(reference.handle, formatReference(reference));
}

function dataCell(value: HandleValue): string {
  const admin = hasType(value, 'HS_ADMIN') && tryDecode(decodeAdmin, value.data);
  if (admin) return `${referenceLink(admin)}<br><small>${nameRights(admin.rights).join(', ') || 'no rights'}</small>`;
  const members = hasType(value, 'HS_VLIST') && tryDecode(decodeGroup, value.data);
  if (members) return members.map(referenceLink).join('<br>');
  const text = dataAsText(value.data);
  if (!looksLikeText(value.data)) return `<code>${text}</code>`;
  return text && (hasType(value, 'HS_ALIAS') || hasType(value, 'HS_SERV'))
    ? linkToValues(text, text)
    : linkIfAddress(text);
}

function timeCell(timestamp: number): string {
  const time = formatTime(timestamp);
  return timestamp === 0 ? '' : `<time datetime="${time}">${time.replace('T', ' ').slice(0, -1)}</time>`;
}

/** Without a `<table>` around them, as custom pages expect. */
export function valueRows(values: readonly HandleValue[]): string {
  const rows = values.map((value) => {
    const cells = [value.index, escapeMarkup(value.type), timeCell(value.timestamp), dataCell(value)];
    return cells.map((cell) => `<td>${cell}</td>`).join('');
  });
  return [HEADINGS, ...rows].map((cells) => `<tr>${cells}</tr>`).join('\n');
}
