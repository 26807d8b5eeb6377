// The paths that are not handles.

import { resolve } from 'node:path';
import type { HttpSettings } from '@hdl/directory';
import type { Complain } from '../../logs/flood-guard.ts';
import { toLocation } from './encoding.ts';
import { drawIcon, LOGO } from './pages/logo.ts';
import type { ProxyResponse } from './send.ts';
import { watchFile } from './watched-file.ts';

const WEEK_MS = 7 * 86_400_000;
const DEFAULT_ROBOTS = 'User-agent: *\nCrawl-delay: 1\nDisallow:\n';

function file(type: string, body: string | Buffer): ProxyResponse {
  const headers = {
    'Content-Type': type,
    'Content-Security-Policy': "default-src 'none'",
    'Cache-Control': 'max-age=3600',
  };
  return { status: 200, headers, body };
}

export const NO_SUCH_FILE: ProxyResponse = {
  status: 404,
  headers: { 'Content-Type': 'text/plain' },
  body: 'Not found\n',
};

export function readFixedFiles(
  settings: HttpSettings,
  folder: string,
  complain: Complain,
): Map<string, () => ProxyResponse> {
  function configurable(source: string | undefined, type: string, builtIn: string | Buffer): () => ProxyResponse {
    if (!source) return () => file(type, builtIn);
    const [, url] = /^redirect:(.*)$/s.exec(source) ?? [];
    if (url === undefined) {
      const read = watchFile(resolve(folder, source), (bytes) => file(type, bytes), complain);
      return () => read() ?? NO_SUCH_FILE;
    }
    return () => {
      const headers = { Location: toLocation(url), Expires: new Date(Date.now() + WEEK_MS).toUTCString() };
      return { status: 301, headers, body: '' };
    };
  }
  const logo = (): ProxyResponse => file('image/svg+xml', LOGO);
  return new Map([
    ['/robots.txt', configurable(settings.robots_txt, 'text/plain', DEFAULT_ROBOTS)],
    ['/favicon.ico', configurable(settings.favicon, 'image/x-icon', drawIcon())],
    ['/static/logo.svg', logo],
    // Custom pages that began as copies of Handle.Net's load their logo from here.
    ['/static/images/res_tool.gif', logo],
  ]);
}
