import { resolve } from 'node:path';
import { decodeText, isDctObject, Settings } from '@hdl/core';
import type { Complain } from '../../../service/templates/index.ts';
import { type WatchedFile, watchFile } from '../watched-file.ts';

const PAGE_KEYS = ['query_page', 'response_page', 'error_page'] as const;
export type PageKey = (typeof PAGE_KEYS)[number];

/** The operator's page for a request with this Host header, if there is one. */
export type CustomPages = (key: PageKey, host: string | undefined) => string | undefined;

function hostnameOf(host: string): string {
  return host.trim().toLowerCase().replace(/:\d*$/, '').replace(/\.$/, '');
}

function virtualHostsIn(settings: Settings): Settings[] {
  const tables = [settings.raw.virtual_hosts ?? []].flat();
  if (!tables.every(isDctObject)) settings.reject('virtual_hosts', 'must be a block in { }, or a list of them in ( )');
  return tables.filter(isDctObject).map((table) => new Settings(table, settings.file, settings.findings));
}

export function readCustomPages(settings: Settings, folder: string, complain: Complain): CustomPages {
  const pagesIn = (block: Settings): Map<PageKey, WatchedFile<string>> => {
    const pages = new Map<PageKey, WatchedFile<string>>();
    for (const key of PAGE_KEYS) {
      const name = block.string(key)?.trim();
      const unusable = (reason: string): void => complain(`${reason} It is not used as "${key}".`);
      if (name) pages.set(key, watchFile(resolve(folder, name), decodeText, unusable));
    }
    return pages;
  };
  const defaults = pagesIn(settings);
  const byHost = new Map<string, typeof defaults>();
  for (const block of virtualHostsIn(settings)) {
    const hostname = block.string('hostname');
    if (hostname) byHost.set(hostnameOf(hostname), pagesIn(block));
    else settings.warn('virtual_hosts', 'has a block without "hostname", which is ignored');
  }
  return (key, host = '') => byHost.get(hostnameOf(host))?.get(key)?.() ?? defaults.get(key)?.();
}
