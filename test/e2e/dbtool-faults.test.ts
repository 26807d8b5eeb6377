import { cpSync, existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test, vi } from 'vitest';
import { exportOf, importInto, manyRecords } from '../support/exports.ts';
import { hdl, launchHdl, makeServer, scratchFolder } from '../support/hdl.ts';

// Each test starts a dozen commands or more.
vi.setConfig({ testTimeout: 300_000 });

const KILLS = 5;
let pristine;
let backup;
let before;
let backedUp;

beforeAll(async () => {
  pristine = (await makeServer()).dir;
  backup = join(scratchFolder(), 'backup.sqlite');
  await importInto(pristine, manyRecords(10_000));
  await hdl(['dbtool', 'backup', pristine, backup]);
  backedUp = await exportOf(pristine);
  await importInto(pristine, manyRecords(500, 'LATER'));
  before = await exportOf(pristine);
});

function freshCopy() {
  const dir = join(scratchFolder(), 'svr');
  cpSync(pristine, dir, { recursive: true });
  return dir;
}

/** Kills the command at a random moment after it has begun to write, and says whether it was still running. */
async function killWhileWriting(args, hasBegun, longestDelayMs) {
  const command = launchHdl(args);
  while (command.running() && !hasBegun()) await sleep(1);
  await sleep(longestDelayMs * Math.random() ** 2);
  return (await command.stop('SIGKILL')).status === null;
}

const isSound = async (place) => (await hdl(['dbtool', 'check', place])).status === 0;

test('a killed backup leaves the earlier backup or a whole new one, and the store as it was', async () => {
  const [dir, target] = [freshCopy(), join(scratchFolder(), 'nightly.sqlite')];
  const earlier = readFileSync(backup);
  let killed = 0;
  for (let round = 0; round < KILLS; round++) {
    writeFileSync(target, earlier);
    rmSync(`${target}.partial`, { force: true });
    killed += await killWhileWriting(['dbtool', 'backup', dir, target], () => existsSync(`${target}.partial`), 80);
    if (!readFileSync(target).equals(earlier)) expect(await isSound(target)).toBe(true);
  }
  expect(killed).toBeGreaterThan(0);
  writeFileSync(`${target}.partial`, 'left by a kill');
  expect((await hdl(['dbtool', 'backup', dir, target])).status).toBe(0);
  expect(await exportOf(dir)).toBe(before);
});

test('a killed restore leaves the old store or the restored one, and can be run again', async () => {
  let killed = 0;
  for (let round = 0; round < KILLS; round++) {
    const dir = freshCopy();
    const restore = ['dbtool', 'restore', dir, backup, '--yes'];
    killed += await killWhileWriting(restore, () => existsSync(join(dir, 'handles.sqlite.restored.partial')), 80);
    expect([before, backedUp].includes(await exportOf(dir))).toBe(true);
    if (round > 0) continue;
    expect((await hdl(restore)).status).toBe(0);
    expect(await exportOf(dir)).toBe(backedUp);
  }
  expect(killed).toBeGreaterThan(0);
});

test('a killed import leaves whole records, and a second run completes it', async () => {
  const { dir } = await makeServer();
  const file = join(scratchFolder(), 'handles.jsonl');
  const records = manyRecords(10_000).split('\n').sort();
  writeFileSync(file, records.join('\n'));
  const imported = async () => (await exportOf(dir)).split('\n').slice(2).sort();
  await killWhileWriting(['dbtool', 'import', dir, file], () => existsSync(join(dir, 'handles.sqlite-wal')), 300);
  const whole = new Set(records);
  expect((await imported()).filter((line) => !whole.has(line))).toEqual([]);
  expect((await hdl(['dbtool', 'import', dir, file])).status).toBe(0);
  expect(await imported()).toEqual(records);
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
  expect(await exportOf(dir)).toBe(before);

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
  expect(await exportOf(dir)).toBe(backedUp);
});

test('a record with one changed byte is named and never given out, and can be removed', async () => {
  const dir = freshCopy();
  const store = join(dir, 'handles.sqlite');
  // Only in the record does the address have its length before it; the search index has it too.
  const stored = '\x00\x00\x00\x1ahttps://example.org/N/7777';
  writeFileSync(store, readFileSync(store, 'latin1').replaceAll(stored, stored.replace('org', 'com')), 'latin1');
  const complaint = 'The stored record of 12345/N7777 is damaged.';
  expect(await hdl(['dbtool', 'check', dir])).toMatchObject({ status: 1, stdout: `${complaint}\n` });
  const resolved = await hdl(['dbresolve', dir, '12345/N7777']);
  expect(resolved).toMatchObject({ status: 1, stdout: '', stderr: expect.stringContaining(complaint) });
  expect((await hdl(['dbtool', 'export', dir])).status).toBe(1);

  expect((await hdl(['dbremove', dir, '12345/N7777'])).status).toBe(0);
  expect(await isSound(dir)).toBe(true);
  expect(await exportOf(dir)).toBe(before.replace(/.*"12345\/N7777".*\n/, ''));
});
