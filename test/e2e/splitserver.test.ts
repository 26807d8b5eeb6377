import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSite } from '@hdl/client';
import { serverPosition } from '@hdl/core/node';
import { expect, test } from 'vitest';
import { recordsOf } from '../support/batch.ts';
import { hdl, scratchFolder } from '../support/hdl.ts';
import { expectSameAfterRound, identityOf, makeMirror, startAndPull } from '../support/replication.ts';
import { makeServer, startServer } from '../support/servers.ts';
import { fill, namesIn, withStore } from '../support/stores.ts';
import { urlValue } from '../support/values.ts';

test('a split site serves every handle, and is mirrored by a site of another size', async () => {
  const source = await makeServer();
  await fill(source.dir, 60);
  const before = readFileSync(join(source.dir, 'handles.sqlite'));
  const parts = await Promise.all([makeServer(), makeServer(), makeServer()]);
  const { stdout } = await hdl(['splitserver', source.dir, ...parts.map(({ dir }) => dir), '--json']);
  expect(JSON.parse(stdout).parts.reduce((sum, { handles }) => sum + handles, 0)).toBe(61);
  expect(readFileSync(join(source.dir, 'handles.sqlite')).equals(before)).toBe(true);
  for (const [n, { dir }] of parts.entries()) {
    expect(new Set((await namesIn(dir)).map((handle) => serverPosition(handle, 2, 3)))).toEqual(new Set([n]));
  }

  await Promise.all([source, ...parts].map(({ dir }) => startServer(dir)));
  const compare = (...flags) => hdl(['compare', source.dir, parts[0].dir, ...identityOf(source), ...flags]);
  expect(await compare()).toMatchObject({ status: 0, stdout: '' });

  const site = { ...source, dir: parts[0].dir };
  const halves = [await makeMirror(source), await makeMirror(source)];
  const empty = await makeMirror(source);
  expect((await hdl(['splitserver', empty.dir, ...halves.map(({ dir }) => dir)])).status).toBe(0);
  for (const half of halves) {
    copyFileSync(join(site.dir, 'siteinfo.json'), join(half.dir, 'txnsrcsv.json'));
    await startAndPull(half);
  }
  await expectSameAfterRound(site, ...halves);

  const records = await recordsOf(site);
  await records.create('12345/new', urlValue('new'));
  await records.send({ kind: 'delete', handle: '12345/h1' });
  await records.send({ kind: 'modifyValues', handle: '12345/h2', values: [urlValue('changed')] });
  await records.send({ kind: 'home', handle: '0.NA/9' });
  await expectSameAfterRound(site, ...halves);
  expect(await (await recordsOf(halves[0])).read('12345/h2')).toEqual([urlValue('changed')]);

  const lines = [
    'only-first\thandle\t12345/h1',
    'differs\thandle\t12345/h2',
    'only-second\thandle\t12345/new',
    'only-second\tprefix\t0.NA/9',
  ];
  expect(await compare()).toMatchObject({ status: 1, stdout: `${lines.join('\n')}\n` });
  expect(JSON.parse((await compare('--json')).stdout).summary).toEqual({ first: 61, second: 61, differences: 4 });
  expect(await hdl(['compare', source.dir, '127.0.0.1:1', ...identityOf(source)])).toMatchObject({
    status: 1,
    stdout: '',
  });
});

test('missing directories are made, and no handle is deleted unasked', async () => {
  const [source, used] = await Promise.all([makeServer(), makeServer()]);
  const fresh = join(scratchFolder(), 'fresh');
  await fill(used.dir, 1);
  expect((await hdl(['splitserver', source.dir, fresh])).status).toBe(2);
  expect((await hdl(['splitserver', source.dir, fresh, source.dir])).status).toBe(2);
  const command = ['splitserver', source.dir, fresh, used.dir];
  expect(await hdl(command)).toMatchObject({ status: 1, stderr: expect.stringContaining('add --yes') });
  expect(await namesIn(used.dir)).toContain('12345/h0');

  expect((await hdl([...command, '--yes'])).status).toBe(0);
  expect([...(await namesIn(fresh)), ...(await namesIn(used.dir))]).toEqual(['12345/ADMIN']);
  expect((await loadSite(fresh)).servers.map(({ interfaces }) => interfaces[0].port)).toEqual([
    source.port + 10,
    used.port,
  ]);
});

test('a second split does not take back what was changed on a part', async () => {
  const source = await makeServer();
  await fill(source.dir, 10);
  const parts = ['a', 'b'].map((name) => join(scratchFolder(), name));
  const split = () => hdl(['splitserver', source.dir, ...parts]);
  expect([(await split()).status, (await split()).status]).toEqual([0, 0]);

  const [handle] = await namesIn(parts[0]);
  await withStore(parts[0], (store) =>
    store.write({ action: 'put', handle, values: [urlValue('new')], author: 'test' }),
  );
  expect(await split()).toMatchObject({ status: 1, stderr: expect.stringContaining(`${handle} with other values`) });
  expect(await withStore(parts[0], async (store) => store.read(handle).values)).toEqual([urlValue('new')]);
  await withStore(source.dir, (store) => store.write({ action: 'delete', handle, author: 'test' }));
  expect(await split()).toMatchObject({ status: 1, stderr: expect.stringContaining('the split would delete') });
});
