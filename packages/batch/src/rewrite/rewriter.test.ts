import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { recordsOf } from '../../../../test/support/batch.ts';
import { scratchFolder } from '../../../../test/support/hdl.ts';
import { runningServer } from '../../../../test/support/servers.ts';
import { urlValue } from '../../../../test/support/values.ts';
import { Rewriter, UndoFile, UrlMove } from './index.ts';

test('has the old value on disk before each write, and spares a value that was changed meanwhile', async () => {
  const server = await runningServer();
  const records = await recordsOf(server);
  const urlOf = async (handle) => String((await records.read(handle))[0].data);
  for (const name of ['calm', 'raced']) await records.create(`12345/${name}`, urlValue(`https://f.example/${name}`));
  const undo = new UndoFile(join(scratchFolder(), 'undo.batch'), undefined);
  const send = async (request) => {
    if (request.kind === 'modifyValues') expect(readFileSync(undo.path, 'utf8')).toContain('https://f.example/calm');
    if (request.handle === '12345/raced' && undo.path) {
      await records.send({
        kind: 'modifyValues',
        handle: request.handle,
        values: [urlValue('https://f.example/theirs')],
      });
    }
    return records.send(request);
  };
  const rewriter = new Rewriter({ send }, server.admin, new UrlMove('https://f.example', 'https://g.example'));
  const { value } = await rewriter.apply({ groups: () => [['12345/calm', '12345/raced']] }, undo).next();
  undo.close();
  expect(value.map(({ problems }) => problems)).toEqual([[], ['somebody changed it meanwhile']]);
  expect([await urlOf('12345/calm'), await urlOf('12345/raced')]).toEqual([
    'https://g.example/calm',
    'https://f.example/theirs',
  ]);
  expect(readFileSync(undo.path, 'utf8').trim()).toBe(
    'MODIFY 12345/calm\n1 URL 86400 1110 UTF8 https://f.example/calm',
  );
});
