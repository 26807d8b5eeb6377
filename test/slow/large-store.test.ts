import { statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { manyRecords } from '../support/exports.ts';
import { hdl, scratchFolder } from '../support/hdl.ts';
import { emptyDirectory } from '../support/servers.ts';

test('export, import and backup need far less memory than their data', async () => {
  const [dir, other] = [emptyDirectory(), emptyDirectory()];
  const [file, env] = [join(scratchFolder(), 'big.jsonl'), { NODE_OPTIONS: '--max-old-space-size=40' }];
  const content = manyRecords(20_000).replaceAll('example.org', 'x'.repeat(3000));
  expect((await hdl(['dbtool', 'import', dir, '-'], { input: content, env })).status).toBe(0);
  expect((await hdl(['dbtool', 'backup', dir, join(other, 'handles.sqlite')], { env })).status).toBe(0);
  expect((await hdl(['dbtool', 'export', other, file], { env })).status).toBe(0);
  expect(statSync(file).size).toBe(content.length);
});
