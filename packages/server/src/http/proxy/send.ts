import type { IncomingMessage, ServerResponse } from 'node:http';

export type Headers = Record<string, string>;

export interface ProxyResponse {
  readonly status: number;
  readonly headers: Headers;
  readonly body: string | Buffer;
  /** The Handle response code, for the access log. Absent means success. */
  readonly code?: number;
  /** Headers that a handle's owner wrote. They never replace the operator's. */
  readonly handleHeaders?: readonly (readonly [string, string])[];
}

const LISTS = ['vary', 'link', 'cache-control'];

/** They may add to a list, or set the expiry, but replace nothing else that the operator or the proxy has set. */
function addHandleHeaders(response: ServerResponse, { headers, handleHeaders = [] }: ProxyResponse): void {
  const reserved = new Set(response.getHeaderNames());
  for (const [name, value] of Object.entries(headers)) response.setHeader(name, value);
  for (const [name, value] of handleHeaders) {
    const key = name.toLowerCase();
    if (reserved.has(key) && !LISTS.includes(key)) continue;
    if (key === 'expires') response.setHeader(name, value);
    else response.appendHeader(name, value);
  }
}

/** The operator's `headers` are on the response already. They win over ours, the page policy included. */
function yieldToOperator(response: ServerResponse, headers: Headers): void {
  if (response.hasHeader('content-security-policy')) delete headers['Content-Security-Policy'];
  if (response.hasHeader('access-control-allow-origin')) delete headers['Access-Control-Allow-Origin'];
  if (headers.Vary && response.hasHeader('vary')) headers.Vary = `${response.getHeader('vary')}, ${headers.Vary}`;
}

export function send(request: IncomingMessage, response: ServerResponse, answer: ProxyResponse): void {
  const headers: Headers = { ...answer.headers, 'Content-Length': String(Buffer.byteLength(answer.body)) };
  const { origin } = request.headers;
  if (origin !== undefined) {
    headers['Access-Control-Allow-Origin'] = origin;
    headers.Vary = headers.Vary ? `${headers.Vary}, Origin` : 'Origin';
  }
  yieldToOperator(response, headers);
  if (answer.handleHeaders?.length) {
    addHandleHeaders(response, { ...answer, headers });
    response.writeHead(answer.status);
  } else response.writeHead(answer.status, headers);
  response.end(answer.body);
}
