import { STATUS_CODES } from 'node:http';
import { codeOf, messageOf } from '@hdl/core';
import type { AddressTest } from '@hdl/core/node';
import { HostQueue } from './host-queue.ts';
import { ADDRESS_REFUSED, type LinkResponse, requestHeaders } from './request.ts';

export const LINK_STATES = ['ok', 'moved', 'dead', 'unknown', 'refused', 'skipped'] as const;
export type LinkState = (typeof LINK_STATES)[number];

export interface Verdict {
  readonly state: LinkState;
  /** The HTTP status of the last answer. */
  readonly status?: number;
  /** Where the redirects led. For a moved link, only the permanent ones count. */
  readonly target?: string;
  readonly detail: string;
}

export interface LinkCheckOptions {
  readonly mayConnect: AddressTest;
  readonly pauseMs: number;
  readonly timeoutMs: number;
}

const MAX_REDIRECTS = 10;
const MAX_RETRY_AFTER_MS = 60_000;
const MAX_REMEMBERED_URLS = 10_000;
const PERMANENT_REDIRECTS = [301, 308];
const REDIRECTS = [...PERMANENT_REDIRECTS, 302, 303, 307];
/** The page may be there for a reader who signs in, or is no robot. */
const TURNED_AWAY = [401, 403, 407, 429];
const NETWORK_FAULTS: Readonly<Record<string, string>> = {
  ENOTFOUND: 'the host name does not exist',
  EAI_AGAIN: 'the host name could not be looked up',
  ECONNREFUSED: 'nothing listens at that port',
  ECONNRESET: 'the connection closed without an answer',
};

const isWeb = (url: URL): boolean => url.protocol === 'http:' || url.protocol === 'https:';

/** How long a busy server asks us to stay away, or 0. */
function retryAfterMs({ status, retryAfter }: LinkResponse): number {
  if (status !== 429 && !(status === 503 && retryAfter)) return 0;
  const asked = /^\d+$/.test(retryAfter ?? '') ? Number(retryAfter) * 1000 : Date.parse(retryAfter ?? '') - Date.now();
  return Math.min(asked > 0 ? asked : 1000, MAX_RETRY_AFTER_MS);
}

export class LinkChecker {
  private readonly queue: HostQueue;
  private readonly verdicts = new Map<string, Promise<Verdict>>();

  constructor(private readonly options: LinkCheckOptions) {
    this.queue = new HostQueue(options.pauseMs);
  }

  check(link: string): Promise<Verdict> {
    if (this.verdicts.size >= MAX_REMEMBERED_URLS) this.verdicts.clear();
    const verdict = this.verdicts.get(link) ?? this.judge(link);
    this.verdicts.set(link, verdict);
    return verdict;
  }

  close(): void {
    this.queue.close();
  }

  private async judge(link: string): Promise<Verdict> {
    if (!URL.canParse(link)) return { state: 'dead', detail: 'this is not a URL' };
    let url = new URL(link);
    if (!isWeb(url)) return { state: 'skipped', detail: 'only http and https are checked' };
    let movedTo: string | undefined;
    let permanent = true;
    for (let redirects = 0; redirects <= MAX_REDIRECTS; redirects++) {
      const reached = redirects > 0 ? { target: url.href } : {};
      const answer = await this.ask(url).catch(verdictOfError);
      if ('state' in answer) return { ...answer, ...reached };
      const { status, location } = answer;
      if (!REDIRECTS.includes(status) || !location) return { ...reached, ...verdictOfStatus(status, movedTo) };
      if (!URL.canParse(location, url.href)) return { state: 'dead', status, detail: 'redirects to a malformed URL' };
      url = new URL(location, url);
      if (!isWeb(url))
        return { state: 'skipped', status, target: url.href, detail: 'redirects away from http and https' };
      permanent &&= PERMANENT_REDIRECTS.includes(status);
      if (permanent) movedTo = url.href;
    }
    return { state: 'dead', target: url.href, detail: `a redirect loop, or more than ${MAX_REDIRECTS} redirects` };
  }

  private async ask(url: URL): Promise<LinkResponse> {
    const { mayConnect, timeoutMs } = this.options;
    const once = (): Promise<LinkResponse> =>
      this.queue.inTurn(url.hostname, () => requestHeaders(url, mayConnect, timeoutMs), retryAfterMs);
    const answer = await once();
    return retryAfterMs(answer) > 0 ? once() : answer;
  }
}

function verdictOfError(error: unknown): Verdict {
  const code = codeOf(error) ?? '';
  return { state: code === ADDRESS_REFUSED ? 'refused' : 'dead', detail: NETWORK_FAULTS[code] ?? messageOf(error) };
}

function verdictOfStatus(status: number, movedTo: string | undefined): Verdict {
  const detail = `${status} ${STATUS_CODES[status] ?? ''}`.trim();
  if (TURNED_AWAY.includes(status)) return { state: 'unknown', status, detail };
  if (status < 200 || status > 299) return { state: 'dead', status, detail };
  return movedTo
    ? { state: 'moved', status, target: movedTo, detail: 'moved permanently' }
    : { state: 'ok', status, detail };
}
