import { existsSync, mkdirSync, mkdtempSync, readdirSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HdlError } from '@hdl/core';
import fc from 'fast-check';
import { afterEach, beforeEach, expect, test, vi } from 'vitest';
import { MOST_ENTRIES_PER_PERIOD } from './flood-guard.ts';
import { openLogs } from './index.ts';
import { MAX_WAITING_BYTES } from './log-file.ts';

let folder;
const open = (config = {}) => openLogs({ folder, interval: 'never', weekday: 0, ...config });
const read = (name) => readFileSync(join(folder, name), 'utf8');
const linesOf = (name) => read(name).split('\n').slice(0, -1);
const entry = (fields = {}) => ({
  address: '127.0.0.1',
  kind: 'UDP:HDL(2.11)',
  opCode: 1,
  responseCode: 100,
  startedAt: Date.now() - 2,
  identity: undefined,
  handle: '12345/none',
  ...fields,
});

beforeEach(() => {
  folder = join(mkdtempSync(join(tmpdir(), 'hdl-logs-')), 'logs');
  vi.stubEnv('TZ', 'UTC');
  vi.useFakeTimers({ toFake: ['Date'], now: Date.parse('2026-12-21T06:08:02.026Z') });
});

afterEach(() => {
  vi.useRealTimers();
  vi.unstubAllEnvs();
  vi.restoreAllMocks();
  rmSync(join(folder, '..'), { recursive: true });
});

test("access lines have Handle.Net's form", async () => {
  const logs = open();
  logs.access(entry());
  logs.access(entry({ identity: { index: 300, handle: '12345/A B' }, handle: '12345/é %"&?#\r\n\x1b' }));
  logs.access(entry({ opCode: 400, responseCode: 1, handle: undefined, address: 'a b' }));
  await logs.close();
  expect(linesOf('access.log')).toEqual([
    '127.0.0.1 UDP:HDL(2.11) "2026-12-21 06:08:02.026Z" 1 100 2ms  12345/none',
    '127.0.0.1 UDP:HDL(2.11) "2026-12-21 06:08:02.026Z" 1 100 2ms adm=300:12345/A%20B 12345/é%20%25%22%26%3F%23%0D%0A%1B',
    'a%20b UDP:HDL(2.11) "2026-12-21 06:08:02.026Z" 400 1 2ms  /',
  ]);
});

test('no text adds a line or a field', async () => {
  const texts = fc.sample(fc.string({ unit: fc.oneof(fc.constantFrom(...' \n\r"\0\ud800'), fc.string()) }), 300);
  const logs = open();
  for (const text of texts) {
    logs.access(entry({ address: text, handle: text, identity: { index: 1, handle: text } }));
    logs.errors.info(text);
  }
  await logs.close();
  expect(linesOf('access.log').map((line) => line.split(' ').length)).toEqual(texts.map(() => 9));
  expect(read('error.log').split(/[\r\n]/)).toHaveLength(texts.length + 1);
});

test('the error log has levels, remedies, and the stack of a bug', async () => {
  vi.stubEnv('TZ', 'America/St_Johns');
  const logs = open();
  logs.errors.info('Started new run.');
  logs.errors.error('Failed.', new HdlError('X', 'No room.', { remedy: 'Make some.' }));
  logs.errors.error('Broke.', new TypeError('a bug'));
  await logs.close();
  expect(linesOf('error.log').slice(0, 5)).toEqual([
    '"2026-12-21 02:38:02.026-0330" 25 Started new run.',
    '"2026-12-21 02:38:02.026-0330" 75 Failed. No room. Make some.',
    '"2026-12-21 02:38:02.026-0330" 75 Broke.',
    '\tTypeError: a bug',
    expect.stringMatching(/^\t +at /),
  ]);
});

test('a flood of errors is counted, and does not silence later ones', async () => {
  vi.useFakeTimers({ toFake: ['Date', 'setTimeout', 'clearTimeout'] });
  const logs = open();
  for (let n = 0; n < MOST_ENTRIES_PER_PERIOD + 7; n++) logs.errors.error('Again.');
  vi.runOnlyPendingTimers();
  logs.errors.warn('Later.');
  await logs.close();
  expect(linesOf('error.log').slice(MOST_ENTRIES_PER_PERIOD)).toEqual([
    expect.stringContaining('50 7 more warnings and errors were left out.'),
    expect.stringContaining('50 Later.'),
  ]);
});

test.each([
  { interval: 'daily', weekday: 0, before: '-20261231', after: '-20270101' },
  { interval: 'weekly', weekday: 5, before: '-20261225', after: '-20270101' },
  { interval: 'monthly', weekday: 0, before: '-202612', after: '-202701' },
])('$interval logs change files at local midnight', async ({ before, after, ...config }) => {
  vi.stubEnv('TZ', 'Europe/Berlin');
  vi.setSystemTime(Date.parse('2026-12-31T23:59:59.999+01:00'));
  const logs = open(config);
  logs.access(entry({ handle: '1/old' }));
  vi.setSystemTime(Date.now() + 1);
  logs.access(entry({ handle: '1/new' }));
  await logs.close();
  expect(linesOf(`access.log${before}`)).toEqual([expect.stringMatching(/23:59:59.999\+0100.* 1\/old$/)]);
  expect(linesOf(`access.log${after}`)).toEqual([expect.stringMatching(/00:00:00.000\+0100.* 1\/new$/)]);
});

test('lines reach the disk unasked, also after the folder was deleted', async () => {
  const logs = open();
  await expect.poll(() => readdirSync(folder), { timeout: 20_000 }).toHaveLength(2);
  rmSync(folder, { recursive: true });
  logs.access(entry());
  await expect.poll(() => read('access.log'), { timeout: 20_000 }).toContain('12345/none');
  await logs.close();
});

test('what the disk cannot keep up with is dropped and counted', async () => {
  const logs = open();
  const count = Math.ceil((MAX_WAITING_BYTES * 1.5) / 2000);
  for (let n = 0; n < count; n++) logs.access(entry({ handle: '1/'.padEnd(2000, 'x') }));
  await logs.close();
  const lost = Number(/(\d+) lines could not be written/.exec(read('error.log'))?.[1]);
  expect(lost).toBeGreaterThan(0);
  expect(linesOf('access.log')).toHaveLength(count - lost);
});

test.skipIf(!existsSync('/dev/full'))('a full disk is reported once, and logging resumes after it', async () => {
  mkdirSync(folder);
  symlinkSync('/dev/full', join(folder, 'access.log'));
  const logs = open();
  for (let round = 0; round < 3; round++) {
    logs.access(entry());
    await logs.close();
  }
  rmSync(join(folder, 'access.log'));
  logs.access(entry());
  await logs.close();
  expect(linesOf('error.log')).toEqual([
    expect.stringContaining('the disk is full'),
    expect.stringContaining('3 lines could not be written'),
  ]);
  expect(linesOf('access.log')).toHaveLength(1);
});

test('trouble with the error log goes to standard error', async () => {
  const printed = vi.spyOn(console, 'error').mockImplementation(() => {});
  mkdirSync(join(folder, 'error.log'), { recursive: true });
  await open().close();
  expect(printed).toHaveBeenCalledWith(expect.stringMatching(/error.log: it is a folder/));
});
