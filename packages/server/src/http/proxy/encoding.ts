import { domainToASCII } from 'node:url';
import { MalformedError } from '@hdl/core';

function encoder(unsafe: RegExp): (text: string) => string {
  const escapeBytes = (run: string): string => Buffer.from(run).toString('hex').toUpperCase().replace(/../g, '%$&');
  return (text) => text.replace(unsafe, escapeBytes);
}

/** Leaves a URL's own punctuation and escapes alone. */
export const encodeUrl = encoder(/[^\w\-.~!$()*,:@/;=+&'?#[\]%]+/g);
export const encodePath = encoder(/[^\w\-.~!$()*,:@/;=]+/g);
export const encodeComponent = encoder(/[^\w\-.*]+/g);

/** `raw` holds a byte per character, as Node gives it. A broken escape stays as it is. */
export function decodeLeniently(raw: string): string {
  if (!/[%\x80-\xff]/.test(raw)) return raw;
  const bytes = raw.replace(/%([\da-f]{2})/gi, (_, hex: string) => String.fromCharCode(Number.parseInt(hex, 16)));
  return Buffer.from(bytes, 'latin1').toString();
}

/** Takes spaces and control characters, and no others, off both ends. */
export function trimControls(text: string): string {
  let [start, end] = [0, text.length];
  while (start < end && text.charCodeAt(start) <= 32) start++;
  while (start < end && text.charCodeAt(end - 1) <= 32) end--;
  return text.slice(start, end);
}

export type FillIn = (template: string) => string;

const MAX_FILLED_IN = 1 << 20;

/** Replaces `{hdl}` and `{hdl:path}`. A long handle in many places could fill the memory, so the total is bounded. */
export function handleFiller(handle: string): FillIn {
  const [asPath, asComponent] = [encodePath(handle), encodeComponent(handle)];
  let room = MAX_FILLED_IN;
  return (template) =>
    template.replace(/\{hdl(:path)?\}/g, (_, path) => {
      const text = path ? asPath : asComponent;
      room -= text.length;
      if (room < 0) throw new MalformedError(`The locations of ${handle} grow by over ${MAX_FILLED_IN} characters.`);
      return text;
    });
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
