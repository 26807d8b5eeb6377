// The lines of `hdl dbtool import` and `export`.
import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { valueFromJson } from '@hdl/core';
import { expect } from 'vitest';
import { hdl, scratchFolder } from './hdl.ts';
import { makeServer } from './servers.ts';
import { put, storedIn, withStore } from './stores.ts';

export function recordLine(handle, address) {
  const data = { format: 'string', value: address };
  const values = [{ index: 1, type: 'URL', data, ttl: 86400, timestamp: '2020-01-02T03:04:05Z' }];
  return `${JSON.stringify({ handle, values })}\n`;
}

export const manyRecords = (count, tag = 'N') =>
  Array.from({ length: count }, (_, n) => recordLine(`12345/${tag}${n}`, `https://example.org/${tag}/${n}`)).join('');

/** Stores the records of such lines without the command. */
export function storeLines(dir, lines) {
  const records = lines.split('\n').flatMap((line) => (line ? JSON.parse(line) : []));
  return withStore(dir, (store) =>
    Promise.all(records.map(({ handle, values }) => put(store, handle, values.map(valueFromJson)))),
  );
}

export async function exportOf(dir, options?) {
  const { status, stdout, stderr } = await hdl(['dbtool', 'export', dir], options);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}

/** A store and an earlier backup of it. `before` and `backedUp` are what `storedIn` gives for the two. */
export async function storeWithBackup(count) {
  const [{ dir }, backup] = [await makeServer(), join(scratchFolder(), 'backup.sqlite')];
  await storeLines(dir, manyRecords(count));
  await withStore(dir, (store) => store.checkpoint(backup));
  const backedUp = await storedIn(dir);
  await storeLines(dir, manyRecords(500, 'LATER'));
  function freshCopy() {
    const copy = join(scratchFolder(), 'svr');
    cpSync(dir, copy, { recursive: true });
    return copy;
  }
  return { backup, backedUp, before: await storedIn(dir), freshCopy };
}
