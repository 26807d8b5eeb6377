// Each test starts a dozen commands or more.
import { existsSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { beforeAll, expect, test, vi } from 'vitest';
import { exportOf, manyRecords, storeWithBackup } from '../support/exports.ts';
import { hdl, launchHdl, scratchFolder } from '../support/hdl.ts';
import { makeServer } from '../support/servers.ts';
import { isSound, storedIn } from '../support/stores.ts';

vi.setConfig({ testTimeout: 300_000 });

const KILLS = 5;
let backup, backedUp, before, freshCopy;
beforeAll(async () => {
  ({ backup, backedUp, before, freshCopy } = await storeWithBackup(10_000));
});

/** Kills the command at a random moment after it has begun to write, and says whether it was still running. */
async function killWhileWriting(args, hasBegun, longestDelayMs) {
  const command = launchHdl(args);
  while (command.running() && !hasBegun()) await sleep(1);
  await sleep(longestDelayMs * Math.random() ** 2);
  return (await command.stop('SIGKILL')).status === null;
}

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
  expect(await storedIn(dir)).toBe(before);
});

test('a killed restore leaves the old store or the restored one, and can be run again', async () => {
  let killed = 0;
  for (let round = 0; round < KILLS; round++) {
    const dir = freshCopy();
    const restore = ['dbtool', 'restore', dir, backup, '--yes'];
    killed += await killWhileWriting(restore, () => existsSync(join(dir, 'handles.sqlite.restored.partial')), 80);
    expect([before, backedUp].includes(await storedIn(dir))).toBe(true);
    if (round > 0) continue;
    expect((await hdl(restore)).status).toBe(0);
    expect(await storedIn(dir)).toBe(backedUp);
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
