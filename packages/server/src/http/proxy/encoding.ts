import { domainToASCII } from 'node:url';
import { encodePath, encodeUrl, trimControls } from '@hdl/core';

/** `raw` holds a byte per character, as Node gives it. A broken escape stays as it is. */
export function decodeLeniently(raw: string): string {
  if (!/[%\x80-\xff]/.test(raw)) return raw;
  const bytes = raw.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1').toString();
}

/** A handle's address on this proxy. Slashes are escaped where a browser or the router would read them another way. */
export function pathOfHandle(handle: string): string {
  const path = encodePath(handle);
  return `/${/^(api|admin|hrls|static)?\/|(^|\/)\.\.?(\/|$)/.test(path) ? path.replaceAll('/', '%2F') : path}`;
}

const NOT_ASCII = /[^\0-\x7f]/;
const MAX_HOST_LENGTH = 255;

function withAsciiHost(url: string): string {
  return url.replace(/^((?:https?|ftp):\/\/(?:[^/?#]*@)?)([^/?#:\\]*)/i, (whole, start: string, host: string) =>
    NOT_ASCII.test(host) && host.length <= MAX_HOST_LENGTH ? start + (domainToASCII(host) || host) : whole,
  );
}

/** Makes a URL fit for a header, without normalizing it. */
export function toLocation(url: string): string {
  const trimmed = trimControls(url);
  return encodeUrl(NOT_ASCII.test(trimmed) ? withAsciiHost(trimmed) : trimmed);
}

/** Scheme and authority as written, and as a browser reads them, for which `http:/a` has a host too. */
function authorityOf(location: string): string {
  const seenByBrowsers = ['http://proxy.invalid/', 'https://proxy.invalid/'].map((base) => {
    if (!URL.canParse(location, base)) return '';
    const { protocol, username, password, host } = new URL(location, base);
    return [protocol, username, password, host].join(' ');
  });
  return [/^(?:[a-z][a-z\d+.-]*:)?(?:\/\/[^/?#]*)?/i.exec(location)?.[0], ...seenByBrowsers].join(' ');
}

/** `undefined` if the suffix would change the scheme, user, host or port. */
export function appendToLocation(url: string, suffix: string): string | undefined {
  const location = toLocation(url + suffix);
  return !suffix || authorityOf(location) === authorityOf(toLocation(url)) ? location : undefined;
}
