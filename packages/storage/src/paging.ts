import { setImmediate as nextTurn } from 'node:timers/promises';
import type { MaybePromise } from '@hdl/core';

/** Asks for what follows the last item until nothing does, and lets other requests be served in between. */
export async function* paged<T>(pageAfter: (last: T | undefined) => MaybePromise<T[]>): AsyncIterable<T[]> {
  let page = await pageAfter(undefined);
  while (page.length > 0) {
    const last = page.at(-1);
    yield page;
    await nextTurn();
    page = await pageAfter(last);
  }
}
