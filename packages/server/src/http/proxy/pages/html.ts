import { encodePath } from '@hdl/core';
import { escapeMarkup } from '@hdl/core/xml';
import { toLocation } from '../encoding.ts';

export const HTML = 'text/html; charset=utf-8';

const HARMLESS_URL = /^(?:(?:https?|ftp):\/\/|mailto:|\/)/i;
const EMAIL_ADDRESS = /^[^\s@:/]+@[^\s@:/]+$/;

/** Just the text, unless following `location` is harmless. */
export function anchor(location: string, text: string): string {
  const label = escapeMarkup(text);
  if (!HARMLESS_URL.test(location)) return label;
  return `<a href="${location === text ? label : escapeMarkup(location)}">${label}</a>`;
}

/** A link if all of the text is a web or e-mail address. */
export function linkIfAddress(text: string): string {
  const address = text.trim();
  if (EMAIL_ADDRESS.test(address)) return anchor(`mailto:${encodePath(address)}`, text);
  return /^[a-z]+:\S+$/i.test(address) ? anchor(toLocation(address), text) : escapeMarkup(text);
}
