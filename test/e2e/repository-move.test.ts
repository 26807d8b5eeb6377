import { join } from 'node:path';
import { expect, test } from 'vitest';
import { recordsOf, scratchFile } from '../support/batch.ts';
import { hdl, scratchFolder } from '../support/hdl.ts';
import { runningServer } from '../support/servers.ts';
import { webSite } from '../support/web-site.ts';

test('a repository moves: search, dry run, rewrite, link check, and both ways back', async () => {
  const server = await runningServer({ serverConfig: { server_admins: ['300:12345/ADMIN', '300:12345/MOVER'] } });
  const asMover = ['--site', server.dir, '--id', '300:12345/MOVER', '--secret-file', scratchFile('hush\n', 'secret')];
  const run = (...args) => hdl([...args, ...asMover]);
  const search = async (base) => (await run('search', `URL=${base}/*`)).stdout.split('\n').filter(Boolean).sort();
  const records = await recordsOf(server);
  const items = ['12345/item-1', '12345/item-2', '12345/item-3'];
  const readItems = () => Promise.all(items.map(records.read));

  // The new site has lost the third item.
  const oldSite = await webSite({ '/handles/1': [200] });
  const newSite = await webSite({ '/items/1': [200], '/items/2': [200] });
  const [from, to] = [`${oldSite.base}/handle`, `${newSite.base}/items`];
  const rows = items.map((handle, n) => `${handle},${from}/${n + 1}`);
  const sheet = ['handle,URL,HS_SECKEY', ...rows, `12345/other,${oldSite.base}/handles/1`, '12345/MOVER,,hush'];
  const loaded = await hdl(['genericbatch', scratchFile(sheet.join('\n'), 'items.csv'), ...server.asAdmin]);
  expect(loaded.status).toBe(0);
  const original = await readItems();
  expect(await search(from)).toEqual(items);

  const undoFile = join(scratchFolder(), 'undo.batch');
  const rewrite = (flag) => run('rewrite-urls', '12345', '--from', from, '--to', to, '--undo-file', undoFile, flag);
  expect((await rewrite('--dry-run')).stdout.match(/^\S+/gm)).toEqual(items);
  expect(await readItems()).toEqual(original);

  const rewritten = await rewrite('--yes');
  expect(rewritten).toMatchObject({
    status: 0,
    stderr: expect.stringContaining(`hdl genericbatch ${undoFile} ${asMover.join(' ')}`),
  });
  expect([await search(from), await search(to)]).toEqual([[], items]);
  const history = (await run('history', items[0])).stdout;
  for (const fact of ['300:12345/MOVER', `${from}/1`, `${to}/1`]) expect(history).toContain(fact);

  const checked = await run('linkcheck', '12345', '--allow', '127.0.0.1', '--delay', 0, '--json');
  expect(checked.status).toBe(1);
  expect(JSON.parse(checked.stdout)).toMatchObject({
    links: [{ handle: items[2], url: `${to}/3`, state: 'dead', status: 404 }],
    summary: { ok: 3, dead: 1 },
  });

  expect(await run('undo', '--by', '300:12345/MOVER', '--from', '1h', '--yes')).toMatchObject({ status: 0 });
  expect(await readItems()).toEqual(original);

  await rewrite('--yes');
  expect(await search(to)).toEqual(items);
  expect(await run('genericbatch', undoFile.replace('undo.batch', 'undo-2.batch'))).toMatchObject({ status: 0 });
  expect(await readItems()).toEqual(original);
});
