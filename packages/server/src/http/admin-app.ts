// Serves the browser admin, which the build leaves beside the server's code as one page.

import { hash } from 'node:crypto';
import { readFileSync } from 'node:fs';
import type { IncomingMessage, ServerResponse } from 'node:http';
import { TLSSocket } from 'node:tls';
import { gzipSync } from 'node:zlib';
import type { HttpListenerConfig } from '@hdl/directory';
import { listsTag } from './api/entity-tags.ts';
import { sendRefusal } from './bad-requests.ts';
import { HttpRefusal } from './http-refusal.ts';

interface Page {
  readonly plain: Buffer;
  readonly zipped: Buffer;
  readonly policy: string;
  readonly tag: string;
}

let page: Page | undefined;

/** The policy names the script by its hash. With 'self', the API's JSONP replies would count as our scripts. */
function loadPage(): Page {
  const plain = readFileSync(new URL('admin.html', import.meta.url));
  const [, style = '', script = ''] = /<style>(.*?)<\/style>\s*<script[^>]*>(.*)<\/script>/s.exec(`${plain}`) ?? [];
  const source = (text: string): string => `'sha256-${hash('sha256', text, 'base64')}'`;
  const policy = [
    "default-src 'none'",
    `script-src ${source(script)}`,
    `style-src ${source(style)}`,
    "connect-src 'self'",
    'img-src data:',
    "base-uri 'none'",
    "form-action 'none'",
    "frame-ancestors 'none'",
    "require-trusted-types-for 'script'",
  ].join('; ');
  return { plain, zipped: gzipSync(plain), policy, tag: `"${hash('sha256', plain, 'base64url').slice(0, 22)}"` };
}

function sendPage({ headers }: IncomingMessage, response: ServerResponse): void {
  page ??= loadPage();
  response.appendHeader('Vary', 'Accept-Encoding');
  const always = {
    ETag: `W/${page.tag}`,
    'Cache-Control': 'no-cache',
    'Content-Security-Policy': page.policy,
    // The proxy's pages share this origin, and send their readers anywhere.
    'Cross-Origin-Opener-Policy': 'same-origin',
    'Referrer-Policy': 'no-referrer',
    'X-Content-Type-Options': 'nosniff',
  };
  if (listsTag(headers['if-none-match'] ?? '', [page.tag])) return void response.writeHead(304, always).end();
  const zips = /\bgzip\b(?!\s*;\s*q=0(\.0*)?\s*(,|$))/i.test(`${headers['accept-encoding']}`);
  const body = zips ? page.zipped : page.plain;
  if (zips) response.setHeader('Content-Encoding', 'gzip');
  response.writeHead(200, { ...always, 'Content-Type': 'text/html; charset=utf-8', 'Content-Length': body.length });
  response.end(body);
}

function redirect(response: ServerResponse, location: string): void {
  response.writeHead(302, { Location: location, 'Content-Length': 0 }).end();
}

function redirectToHttps({ headers }: IncomingMessage, response: ServerResponse, port: number): void {
  const [, host, askedPort = ''] = /^([\w.-]+|\[[\da-f:.]+\])(:\d{1,5})?$/i.exec(headers.host ?? '') ?? [];
  if (host && headers['x-forwarded-proto'] !== 'https') {
    redirect(response, `https://${host}${port ? `:${port}` : askedPort}/admin/`);
  } else {
    const message = 'The admin needs HTTPS all the way to this server, also from a reverse proxy.';
    sendRefusal(response, new HttpRefusal(403, message));
  }
}

/** Gives a handler that tells whether it has answered. It leaves handles such as `admin/x` to the proxy. */
export function adminApp({
  settings,
}: HttpListenerConfig): (request: IncomingMessage, response: ServerResponse, path: string) => boolean {
  return (request, response, path) => {
    if (path !== '/admin' && path !== '/admin/') return false;
    if (request.method !== 'GET' && request.method !== 'HEAD') {
      sendRefusal(response.setHeader('Allow', 'GET, HEAD'), new HttpRefusal(405, 'The admin is a page to GET.'));
    } else if (!(request.socket instanceof TLSSocket)) redirectToHttps(request, response, settings.redirect_port);
    else if (path === '/admin') redirect(response, 'admin/');
    else sendPage(request, response);
    return true;
  };
}
