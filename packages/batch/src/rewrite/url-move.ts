import { UsageError } from '@hdl/core';

/** The start of a URL. Scheme, host and port are compared as a browser reads them, and the rest as written. */
interface UrlParts {
  readonly origin: string;
  readonly rest: string;
}

function splitUrl(url: string): UrlParts | undefined {
  const [, start = '', rest = ''] = /^([a-z][a-z\d+.-]*:\/\/[^/\\?#\s]+)(.*)$/is.exec(url) ?? [];
  return URL.canParse(start) ? { origin: new URL(start).href, rest } : undefined;
}

function parseBase(flag: string, url: string): UrlParts {
  const parts = /[\s\p{Cc}]/u.test(url) ? undefined : splitUrl(url);
  if (parts) return parts;
  throw new UsageError(`${flag} "${url}" is not the start of a URL.`, {
    remedy: 'Give the scheme and host, and no spaces, like https://repo.example.org/items.',
  });
}

/** What follows `base` in `url`, if `base` ends at the end of a host, path segment or query parameter. */
function tailAfter(base: UrlParts, url: string): string | undefined {
  const parts = splitUrl(url);
  if (parts?.origin !== base.origin || !parts.rest.startsWith(base.rest)) return undefined;
  const tail = parts.rest.slice(base.rest.length);
  const boundary = base.rest.includes('?') ? /^([&#]|$)/ : /^([/?#]|$)/;
  return /[/?#&=]$/.test(base.rest) || boundary.test(tail) ? tail : undefined;
}

/** Moves the URLs under one address to another. Applied to its own results, it changes nothing. */
export class UrlMove {
  private readonly from: UrlParts;
  private readonly to: UrlParts;
  private readonly replacement: string;
  private readonly movesDown: boolean;

  constructor(from: string, to: string) {
    // Between two paths a final slash makes no difference. Next to a query it must be taken as written.
    const literal = /[?#]/.test(from + to);
    const tidy = (url: string): string => (literal ? url.trim() : url.trim().replace(/\/+$/, ''));
    this.from = parseBase('--from', tidy(from));
    this.to = parseBase('--to', tidy(to));
    this.replacement = tidy(to);
    if (tailAfter(this.from, this.replacement) === '') throw new UsageError('--from and --to are the same address.');
    this.movesDown = tailAfter(this.from, this.replacement) !== undefined;
  }

  /** The new URL, or `undefined` if this one does not move. */
  apply(url: string): string | undefined {
    if (this.movesDown && tailAfter(this.to, url) !== undefined) return undefined;
    const tail = tailAfter(this.from, url);
    return tail === undefined ? undefined : this.replacement + tail;
  }
}
