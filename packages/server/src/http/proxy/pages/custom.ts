import { resolve } from 'node:path';
import { decodeText } from '@hdl/core';
import type { HttpListenerConfig, PageFiles } from '@hdl/directory';
import type { Complain } from '../../../logs/flood-guard.ts';
import { type WatchedFile, watchFile } from '../watched-file.ts';

const PAGE_KEYS = ['query_page', 'response_page', 'error_page'] as const;
export type PageKey = (typeof PAGE_KEYS)[number];

/** The operator's page for a request with this Host header, if there is one. */
export type CustomPages = (key: PageKey, host: string | undefined) => string | undefined;

function hostnameOf(host: string): string {
  return host.trim().toLowerCase().replace(/:\d*$/, '').replace(/\.$/, '');
}

export function readCustomPages(
  settings: HttpListenerConfig['settings'],
  folder: string,
  complain: Complain,
): CustomPages {
  const pagesIn = (files: PageFiles): Map<PageKey, WatchedFile<string>> => {
    const pages = new Map<PageKey, WatchedFile<string>>();
    for (const key of PAGE_KEYS) {
      const name = files[key];
      const unusable = (reason: string): void => complain(`${reason} It is not used as "${key}".`);
      if (name) pages.set(key, watchFile(resolve(folder, name), decodeText, unusable));
    }
    return pages;
  };
  const defaults = pagesIn(settings);
  const byHost = new Map(settings.virtual_hosts.map((host) => [hostnameOf(host.hostname), pagesIn(host)]));
  return (key, host = '') => byHost.get(hostnameOf(host))?.get(key)?.() ?? defaults.get(key)?.();
}
