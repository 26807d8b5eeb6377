import { utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodeUtf8Losslessly, makeValue, WireWriter } from '@hdl/core';
import { canCatchUp, writeStoredValues } from '@hdl/replication';
import { OWN_QUEUE } from '@hdl/storage';
import { describe, expect, test } from 'vitest';
import { recordsOf } from '../support/batch.ts';
import { editConfig, freePorts, hdl, launchHdl, until } from '../support/hdl.ts';
import { asHandleNets, expectRefusal } from '../support/migration.ts';
import { identityOf } from '../support/replication.ts';
import { makeServer, removeStore, startServer } from '../support/servers.ts';
import { all, fill, withStore } from '../support/stores.ts';
import { urlValue } from '../support/values.ts';

describe('from a running server', () => {
  test('it follows under load, and does not finish while writes go on or the copy differs', async () => {
    const old = await makeServer();
    await fill(old.dir, 2000);
    const dir = asHandleNets(old);
    const command = ['migrate', dir, ...identityOf(old)];
    expect(await hdl(['migrate', dir])).toMatchObject({ status: 2, stderr: expect.stringContaining('--id') });
    expect(await hdl(command)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('does not answer at 127.0.0.1'),
    });
    await startServer(old.dir);
    const records = await recordsOf(old);
    let isWriting = true;
    const writing = (async () => {
      for (let n = 0; isWriting; n++)
        await records.send({ kind: 'modifyValues', handle: `12345/h${n % 2000}`, values: [urlValue(-n)] });
    })();

    const following = launchHdl([...command, '--follow']);
    await until(() => following.output().stderr.includes('Following') || !following.running(), 'the copy');
    expect(await following.stop('SIGINT')).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('Stopped following'),
    });
    expect(await hdl(command)).toMatchObject({ status: 1, stderr: expect.stringContaining('still taking writes') });
    isWriting = false;
    await writing;

    await withStore(old.dir, async ({ log }) => {
      const unlogged = await log.openDump();
      await unlogged.add({ records: [{ handle: '12345/unlogged', values: [urlValue('')] }] }, '');
      await unlogged.finish(new Map(), { merge: true });
    });
    expect(await hdl(command)).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('12345/unlogged was not copied'),
    });
    await expectRefusal(dir);
    expect(await hdl(command)).toMatchObject({ status: 0, stdout: expect.stringContaining('Migrated 2002 handles') });
  });
});

test("it offers the directory's own administrator, and takes the server from elsewhere only if that has its key", async () => {
  const [old, other] = await Promise.all([makeServer(), makeServer()]);
  const dir = asHandleNets(old);
  await Promise.all([startServer(old.dir), startServer(other.dir)]);
  expect(await hdl(['migrate', dir])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining(`--id 300:12345/ADMIN --key ${join(dir, 'admpriv.bin')}?`),
  });
  await expectRefusal(dir);

  const [port] = await freePorts(1);
  editConfig(dir, (config) => Object.assign(config.hdl_tcp_config, { bind_port: String(port) }));
  expect(await hdl(['migrate', dir, '--from', `127.0.0.1:${other.port}`, '--yes'])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('it has another key'),
  });
  expect(await hdl(['migrate', dir, '--site', `127.0.0.1:${old.port}`], { input: 'y\n' })).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('Migrated 1 handles'),
  });
});

test('what an offline tool undid behind the log stays undone', async () => {
  const old = await makeServer();
  await withStore(old.dir, async (store) => {
    await store.write({ action: 'home', handle: '0.NA/9', author: 'test' });
    const edited = await store.log.openDump();
    await edited.add({ records: [store.read('12345/ADMIN')], prefixes: ['0.NA/12345'] }, '');
    await edited.finish(new Map(), { merge: false });
  });
  const dir = asHandleNets(old);
  await startServer(old.dir);
  expect(await hdl(['migrate', dir, ...identityOf(old)])).toMatchObject({ status: 0 });
  await withStore(dir, async (store) => {
    expect(await store.homedPrefixes()).toEqual(['0.NA/12345']);
    expect(await store.log.bounds(OWN_QUEUE)).toMatchObject({ completeAfterId: 0 });
    expect(await store.log.changesAfter(OWN_QUEUE, 2, 10)).toMatchObject([{ id: 3, action: 'home' }]);
  });
});

describe('from a checkpoint', () => {
  const dumpFile = (entries) =>
    `VERSION=3\nformat=bytevalue\nHEADER=END\n${entries.flatMap((entry) => entry.map((part) => ` ${Buffer.from(part).toString('hex')}\n`)).join('')}DATA=END\n`;
  const stored = (...values) => writeStoredValues(new WireWriter(), values).finish();
  const value = { ...urlValue('é'), timestamp: 1234, permissions: 0b1100 };
  const handles = dumpFile([
    ['12345/A', stored(value)],
    ['12345/É', stored()],
  ]);

  test('reads the newest pair of files, once they are sound', async () => {
    const dir = asHandleNets(await makeServer());
    const migrate = (...flags) => hdl(['migrate', dir, '--from-checkpoint', ...flags]);
    const expectFailure = async (text) =>
      expect(await migrate()).toMatchObject({ status: 1, stderr: expect.stringContaining(text) });
    expect((await migrate('--follow')).status).toBe(2);
    await expectFailure('has no checkpoint file');
    writeFileSync(join(dir, 'handles-20300131_959.dump'), dumpFile([]));
    const write = (text) => writeFileSync(join(dir, 'handles-20300131_1005.dump'), text);
    write(handles);
    await expectFailure('nas-20300131_1005.dump: there is no such file');
    writeFileSync(
      join(dir, 'nas-20300131_1005.dump'),
      dumpFile([
        ['0.NA/12345', ''],
        ['0.NA/9', ''],
      ]),
    );
    write(handles.replace('DATA=END\n', ''));
    await expectFailure('is cut short');
    write(handles.replace(' 00000001', ' 00000002'));
    await expectFailure('handles-20300131_1005.dump, line 5');
    write(
      dumpFile([
        ['12345/A', stored()],
        ['12345/a', stored()],
      ]),
    );
    await expectFailure('but for letter case');
    await expectRefusal(dir);

    write(handles.replaceAll('\n', '\r\n'));
    expect(await migrate()).toMatchObject({
      status: 0,
      stdout: expect.stringContaining('2 handles and 2 homed prefixes'),
    });
    await withStore(dir, async (store) => {
      expect([store.read('12345/a').values, store.read('12345/É').values]).toEqual([[value], []]);
      const carriesOn = (lastTime) => canCatchUp(store.log, OWN_QUEUE, { lastId: 70, lastTime }, false);
      expect([await carriesOn(Date.now()), await carriesOn(Date.now() - 600_000)]).toEqual([true, false]);
    });

    removeStore(dir);
    expect((await migrate('--last-txn-id', 70)).status).toBe(0);
    expect(await withStore(dir, ({ log }) => log.bounds(OWN_QUEUE))).toEqual({
      newestId: 70,
      completeAfterId: 70,
      needsDumpFirst: true,
    });
  });

  test('takes the checkpoint of a stopped server unasked only if its database is no newer', async () => {
    const dir = asHandleNets(await makeServer());
    const file = join(dir, 'handles-20300131_959.dump');
    writeFileSync(file, handles);
    writeFileSync(join(dir, 'nas-20300131_959.dump'), dumpFile([]));
    expect(await hdl(['migrate', dir])).toMatchObject({ status: 0, stdout: expect.stringContaining('2 handles') });

    removeStore(dir);
    utimesSync(file, 0, 0);
    expect(await hdl(['migrate', dir])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('whatever was changed after 1970'),
    });
    await expectRefusal(dir);
    expect((await hdl(['migrate', dir, '--yes'])).status).toBe(0);
  });

  test('keeps records that no client could write any more', async () => {
    const dir = asHandleNets(await makeServer());
    const large = makeValue(1, 'DATA', Buffer.alloc(400_000, 7));
    const names = ['12345/\xfe', '12345/\xff', 'NO SLASH\0'].map((name) => Buffer.from(name, 'latin1'));
    writeFileSync(join(dir, 'handles.txt'), dumpFile(names.map((name) => [name, stored(large)])));
    writeFileSync(join(dir, 'nas.txt'), dumpFile([]));
    expect(await hdl(['migrate', dir, '--handles-dump', join(dir, 'handles.txt')])).toMatchObject({ status: 0 });
    const records = await withStore(dir, (store) => all(store.scan()));
    expect(records.map(({ handle }) => encodeUtf8Losslessly(handle))).toEqual(names);
    expect(records.every(({ values }) => values[0].data.equals(large.data))).toBe(true);
  });
});
