import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { storeWithBackup } from '../support/exports.ts';
import { hdl } from '../support/hdl.ts';
import { isSound, storedIn } from '../support/stores.ts';

let backup, backedUp, before, freshCopy;
beforeAll(async () => {
  ({ backup, backedUp, before, freshCopy } = await storeWithBackup(2000));
});

test.each([
  { damage: 'cut off', spoil: (file) => file.subarray(0, file.length >> 1) },
  { damage: 'overwritten at its start', spoil: (file) => file.fill('garbage', 0, 200) },
  { damage: 'overwritten in its middle', spoil: (file) => file.fill(0xab, 65_536, file.length >> 1) },
])('a file that is $damage is named, is never restored from, and can be restored over', async ({ spoil }) => {
  const dir = freshCopy();
  const [store, badBackup, output] = ['handles.sqlite', 'bad.sqlite', 'out.jsonl'].map((name) => join(dir, name));
  writeFileSync(badBackup, spoil(readFileSync(backup)));
  const refused = await hdl(['dbtool', 'restore', dir, badBackup, '--yes']);
  expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining(badBackup) });
  expect(await storedIn(dir)).toBe(before);

  writeFileSync(store, spoil(readFileSync(store)));
  for (const command of [
    ['check', dir],
    ['export', dir, output],
  ]) {
    const { status, stdout, stderr } = await hdl(['dbtool', ...command]);
    expect([status, stdout + stderr]).toEqual([1, expect.stringMatching(/handles\.sqlite .*damaged/)]);
  }
  expect(existsSync(output)).toBe(false);
  expect((await hdl(['dbtool', 'restore', dir, backup, '--yes'])).status).toBe(0);
  expect(await storedIn(dir)).toBe(backedUp);
});

test('a record with one changed byte is named and never given out, and can be removed', async () => {
  const dir = freshCopy();
  const store = join(dir, 'handles.sqlite');
  // Only in the record does the address have its length before it; the search index has it too.
  const stored = '\x00\x00\x00\x1ahttps://example.org/N/1777';
  writeFileSync(store, readFileSync(store, 'latin1').replaceAll(stored, stored.replace('org', 'com')), 'latin1');
  const complaint = 'The stored record of 12345/N1777 is damaged.';
  expect(await hdl(['dbtool', 'check', dir])).toMatchObject({ status: 1, stdout: `${complaint}\n` });
  const resolved = await hdl(['dbresolve', dir, '12345/N1777']);
  expect(resolved).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(complaint) });
  expect((await hdl(['dbtool', 'export', dir])).status).toBe(1);

  expect((await hdl(['dbremove', dir, '12345/N1777'])).status).toBe(0);
  expect(await isSound(store)).toBe(true);
  expect(await storedIn(dir)).toBe(before.replace(/.*"12345\/N1777".*\n/, ''));
});
