import { errorLine, HdlError, ResponseCode } from '@hdl/core';

export type Query = Readonly<Record<string, string | number | boolean | readonly (string | number)[] | undefined>>;

export interface CallOptions {
  readonly query?: Query;
  readonly body?: unknown;
  readonly headers?: Readonly<Record<string, string>>;
}

export interface Reply<T> {
  readonly json: T;
  readonly tag: string | undefined;
}

/** The server's refusal of a call. */
export class ApiError extends HdlError {
  constructor(
    readonly status: number,
    readonly responseCode: number,
    readonly reason: string,
  ) {
    super('REFUSED', reason || errorLine({ code: responseCode, message: '' }));
  }
}

export function isRefusal(error: unknown, ...statuses: number[]): error is ApiError {
  return error instanceof ApiError && statuses.includes(error.status);
}

/** The slashes are escaped too, or the browser would resolve `/../` inside a handle. */
export function pathTo(route: string, name: string): string {
  return `${route}/${encodeURIComponent(name.toWellFormed())}`;
}

export function queryText(query: Query): string {
  const pairs = Object.entries(query).flatMap(([name, all]) => [all ?? []].flat().map((value) => [name, `${value}`]));
  return pairs.length > 0 ? `?${new URLSearchParams(pairs)}` : '';
}

/** Calls the REST API of the server that served the page, in a session or anonymously. */
export class Connection {
  constructor(
    private readonly sessionId?: string,
    private readonly onSessionEnd?: () => void,
  ) {}

  async call<T>(method: string, path: string, options: CallOptions = {}): Promise<Reply<T>> {
    const { response, text } = await this.exchange(method, path, options);
    const isJson = text !== '' && response.headers.get('Content-Type')?.includes('json');
    const json = isJson ? JSON.parse(text) : {};
    if (response.ok) return { json, tag: response.headers.get('ETag') ?? undefined };
    if (response.status === 401 && !path.startsWith('sessions')) {
      this.onSessionEnd?.();
      const reason = this.sessionId ? 'The session has ended. Sign in, and try again.' : 'Sign in to do this.';
      throw new ApiError(401, ResponseCode.authenticationNeeded, reason);
    }
    const reason = json.message ?? json.error ?? (json.responseCode ? '' : `The server answered ${response.status}.`);
    throw new ApiError(response.status, json.responseCode ?? ResponseCode.serverError, reason);
  }

  async get<T>(path: string, query: Query = {}): Promise<T> {
    return (await this.call<T>('GET', path, { query })).json;
  }

  private async exchange(
    method: string,
    path: string,
    { query = {}, body, headers }: CallOptions,
  ): Promise<{ response: Response; text: string }> {
    try {
      const response = await fetch(`../api/${path}${queryText(query)}`, {
        method,
        cache: 'no-store',
        body: body === undefined ? null : JSON.stringify(body),
        headers: {
          // Without it, a refusal would bring up the browser's own password box.
          'X-Requested-With': 'XMLHttpRequest',
          ...(body !== undefined && { 'Content-Type': 'application/json' }),
          ...(this.sessionId && { Authorization: `Handle sessionId="${this.sessionId}"` }),
          ...headers,
        },
      });
      return { response, text: await response.text() };
    } catch (cause) {
      throw new HdlError('NO_ANSWER', 'The server did not answer.', {
        cause,
        remedy: method === 'GET' ? 'Check that it is running.' : 'The change may or may not have been made.',
      });
    }
  }
}

export const ANONYMOUS = new Connection();
