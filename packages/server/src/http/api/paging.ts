import type { JsonObject } from '@hdl/core';
import type { Page } from '@hdl/storage';
import type { Parameters } from './parameters.ts';

export function pageOf(page: number, size: number): Page {
  return { offset: Math.min(page * size, Number.MAX_SAFE_INTEGER), limit: size };
}

/** Paging takes both `page` and `pageSize`, neither negative. A size of 0 alone is how clients ask for just the count. */
export function pagingOf(parameters: Parameters): { readonly range: Page; readonly echo: JsonObject } {
  const page = parameters.integer('page') ?? -1;
  const pageSize = parameters.integer('pageSize') ?? -1;
  if (page >= 0 && pageSize >= 0) return { range: pageOf(page, pageSize), echo: { page, pageSize } };
  return { range: pageSize === 0 ? { limit: 0 } : {}, echo: {} };
}
