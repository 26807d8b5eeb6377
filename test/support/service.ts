// The service of a running server, called as a listener calls it.
import { CURRENT_VERSION, ResponseCode, refuse } from '@hdl/core';
// biome-ignore lint/style/noRestrictedImports: only a listener makes one.
import { Budget } from '../../packages/server/src/limits/budget.ts';
import { configOf } from './config.ts';
import { runningServer } from './servers.ts';
import { open, put } from './stores.ts';

export const ADMIN = { handle: '12345/ADMIN', index: 300 };
export const ANN = { handle: '12345/ann', index: 300 };
export const BOB = { handle: '12345/bob', index: 300 };

export const anonymous = { kind: 'anonymous' };
export const proven = (identity) => ({
  kind: 'proven',
  identity,
  account: identity.handle,
  evidence: { kind: 'remote', size: 0, stillHolds: () => true },
});
export const unproven = (identity) => ({ kind: 'unproven', identity, refusal: refuse('authenticationFailed') });

/** A refusal by its name in `ResponseCode`, and any other outcome by its kind. */
export const verdictOf = ({ kind, code }) =>
  kind === 'refusal' ? Object.keys(ResponseCode).find((name) => ResponseCode[name] === code) : kind;

export const doorTo =
  ({ service }) =>
  async (caller, operation, rest = {}) =>
    service.handle(operation, {
      caller,
      budget: new Budget(),
      flags: 0,
      version: CURRENT_VERSION,
      recursionCount: 0,
      ...rest,
    });

/** `store` is a second way into the server's SQLite file, to arrange and inspect records behind the rules. */
export async function serviceOf(options?) {
  const server = await runningServer(options);
  const store = await open(configOf({ case_sensitive: options?.serverConfig?.case_sensitive ?? 'no' }, server.dir));
  let count = 0;
  return {
    ...server,
    store,
    call: doorTo(server),
    /** Stores a record, and gives its handle. */
    async given(values, handle = `12345/given-${++count}`) {
      await put(store, handle, values);
      return handle;
    },
  };
}
