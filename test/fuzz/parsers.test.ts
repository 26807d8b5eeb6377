import { parseDct } from '@hdl/core';
import { readXml, writeXml } from '@hdl/core/xml';
import { expect, test } from 'vitest';
import { scratchFile } from '../support/batch.ts';
import { hdl } from '../support/hdl.ts';
import { fuzz, outcomeOf } from './mutate.ts';
import { TARGETS } from './targets.ts';

const targets = Object.keys(TARGETS);
const RUNS = ['[', '(', '{"a"=', '{"a":', '<a>', '<a b="', '"', '\\', '\n', ' ', ',', '0', '\0', '\xff', '${'];

test.each(targets)('the fuzz target %s reads some seeds, and survives a short run', async (name) => {
  const outcomes = await Promise.all(TARGETS[name].seeds.map((seed) => outcomeOf(TARGETS[name], seed)));
  expect(outcomes.join().split(',')).toContain('read');
  const inputs = fuzz(TARGETS[name], 2641);
  for (let n = 0; n < 100; n++) await inputs.next();
});

test.each(targets)('the fuzz target %s ends on 256 KB of any one token', async (name) => {
  for (const run of RUNS)
    await expect(outcomeOf(TARGETS[name], Buffer.alloc(1 << 18, run, 'latin1'))).resolves.toBeTypeOf('string');
});

test.each([
  ['.dct objects', () => parseDct('{"a"='.repeat(1e5))],
  ['.dct lists', () => parseDct(`{"a"=${'('.repeat(1e5)}`)],
  ['XML elements', () => writeXml(readXml(`${'<a>'.repeat(1e4)}${'</a>'.repeat(1e4)}`))],
])('deeply nested %s are refused as such', (_, parse) => {
  expect(parse).toThrow(/nest|deep/);
});

const huge = (start, filler) => Buffer.concat([Buffer.from(start), Buffer.alloc(40 << 20, filler)]);

test.each([
  { what: 'a key', args: ['convert-key'], start: '-----BEGIN PUBLIC KEY-----\n', filler: 'A', says: /large|limit/ },
  { what: 'a .dct file', args: ['convert-dct'], start: '{"a"=', filler: '(', says: /large|limit/ },
  { what: 'a site record', args: ['convert-siteinfo'], start: '{"servers":', filler: '[', says: /large|limit/ },
  { what: 'a batch line', args: ['genericbatch', '--check'], start: 'CREATE 1/a\n', filler: 'x', says: /longer than/ },
  {
    what: 'a batch block',
    args: ['genericbatch', '--check'],
    start: 'CREATE 1/a\n',
    filler: `1 URL 1 1110 UTF8 ${'x'.repeat(1000)}\n`,
    says: /at most 2048 values/,
  },
  {
    what: 'a CSV cell',
    args: ['genericbatch', '--check'],
    start: 'handle,URL\n1/a,"',
    filler: `${'x'.repeat(1000)}\n`,
    says: /quot/,
  },
])('$what of 40 MB is refused within a heap of 32 MB', async ({ args: [command, ...flags], start, filler, says }) => {
  const env = { NODE_OPTIONS: '--max-old-space-size=32' };
  const { status, stdout, stderr } = await hdl([command, scratchFile(huge(start, filler), 'input'), ...flags], { env });
  expect([status, (stdout + stderr).slice(0, 2000)]).toEqual([1, expect.stringMatching(says)]);
});
