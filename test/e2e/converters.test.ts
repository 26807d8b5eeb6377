import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fixture, hdl, scratchFolder } from '../support/hdl.ts';

const sample = (name) => readFileSync(fixture('samples/conversions', name));

describe.each([
  { command: 'convert-siteinfo', from: sample('site-v9.json'), to: sample('site-v9.bin') },
  { command: 'convert-localinfo', from: sample('localinfo.json'), to: sample('localinfo.bin') },
  { command: 'convert-values', from: sample('values.bin'), to: sample('values.back.json') },
  { command: 'convert-dct', from: Buffer.from('{ a = ( b ) }'), to: Buffer.from('{\n  "a": [\n    "b"\n  ]\n}\n') },
])('$command', ({ command, from, to }) => {
  test('works as a filter', async () => {
    expect(await hdl([command], { input: from })).toMatchObject({ status: 0, bytes: to });
  });

  test('leaves the input alone when -o comes first', async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'in'), from);
    expect((await hdl([command, '-output', 'out', 'in'], { cwd })).status).toBe(0);
    expect([readFileSync(join(cwd, 'in')), readFileSync(join(cwd, 'out'))]).toEqual([from, to]);
  });

  test('names a file that is cut off, and keeps the old output', async () => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'in'), from.subarray(0, -3));
    writeFileSync(join(cwd, 'out'), 'old');
    const result = await hdl([command, 'in', '-o', 'out'], { cwd });
    expect(result).toMatchObject({ status: 1, stderr: expect.stringMatching(/^Error: in: .*\n$/) });
    expect(readFileSync(join(cwd, 'out'), 'utf8')).toBe('old');
  });
});
