import { copyFileSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { loadSite } from '@hdl/client';
import { makeValue, Protocol, version } from '@hdl/core';
import { beforeAll, describe, expect, test } from 'vitest';
import { recordsOf } from '../../../../test/support/batch.ts';
import { editConfig, fixture, until } from '../../../../test/support/hdl.ts';
import { feedsTo, makeLink } from '../../../../test/support/replication.ts';
import {
  configure,
  editSite,
  makeServer,
  readLog,
  runningServer,
  startServer,
} from '../../../../test/support/servers.ts';
import { all, fill, withStore } from '../../../../test/support/stores.ts';
import { urlValue } from '../../../../test/support/values.ts';
import { EVERYTHING, isInShare, Section } from '../streams/requests.ts';

const poll = async (feed, lastId, lastTime = 0) =>
  all(feed.transactions({ mode: 'ownQueue', position: { lastId, lastTime } }));
const summary = (records) =>
  records.map(({ kind, id, action, handle }) => (id ? `${id} ${action} ${handle}` : (handle ?? kind)));
const withInterfaces = (site, interfaces, rest = {}) => ({
  ...site,
  ...rest,
  servers: [{ ...site.servers[0], interfaces }],
});

describe('a primary', () => {
  let server;
  let feed;
  beforeAll(async () => {
    server = await runningServer();
    [feed] = await feedsTo(server);
    const { create, send } = await recordsOf(server);
    await create('12345/Kept', urlValue('old'), makeValue(2, 'NOTE', 'unreadable', { permissions: 4 }));
    for (const handle of ['12345/gone', '12345/again']) {
      await create(handle, urlValue(handle));
      await send({ kind: 'delete', handle });
    }
    await create('12345/again', urlValue('again'));
    await send({ kind: 'modifyValues', handle: '12345/kept', values: [urlValue('new')] });
  });

  test('sends each transaction with the record as it is now, and leaves out those that were undone', async () => {
    const records = await poll(feed, 2);
    expect(summary(records)).toEqual([
      'header',
      '3 create 12345/Kept',
      '5 delete 12345/gone',
      '6 create 12345/again',
      '8 create 12345/again',
      '9 update 12345/Kept',
      'end',
    ]);
    expect(records[1].values.map(({ data }) => `${data}`)).toEqual(['new', 'unreadable']);
  });

  test('tells a puller that is ahead of it to dump, and one at its last id to go on whatever its date', async () => {
    expect(await poll(feed, 10, 77)).toEqual([
      { kind: 'header', format: 1, needsRedump: true },
      { kind: 'end', time: 77 },
    ]);
    expect((await poll(feed, 9, 1))[0].needsRedump).toBe(false);
  });

  test.each([
    { resume: undefined, sent: ['position', '12345/ADMIN', '12345/again', '12345/Kept', '0.NA/12345'] },
    { resume: { section: Section.handles, after: '12345/again' }, sent: ['12345/Kept', '0.NA/12345'] },
    { resume: { section: Section.handles, after: '12345/B' }, sent: ['12345/Kept', '0.NA/12345'] },
    { resume: { section: Section.prefixes, after: '0.NA/12345' }, sent: [] },
    { resume: { section: 9, after: '' }, sent: [] },
    { resume: { section: -1, after: '' }, sent: [] },
  ])('dumps from $resume', async ({ resume, sent }) => {
    expect(summary(await all(feed.dump(resume)))).toEqual(['header', ...sent, 'end']);
  });

  test('sends each server of a site its share, and every prefix', async () => {
    for (const serverIndex of [0, 1]) {
      const share = { ...EVERYTHING, serverCount: 2, serverIndex };
      const names = summary(await all((await feedsTo(server, { share }))[0].dump())).slice(2, -1);
      const own = ['12345/ADMIN', '12345/again', '12345/Kept'].filter((handle) => isInShare(handle, share));
      expect(names).toEqual([...own, '0.NA/12345']);
    }
  });

  test.each([
    { way: 'TLS', protocol: Protocol.TCP, minor: 11 },
    { way: 'TLS without the mode byte', protocol: Protocol.TCP, minor: 8 },
    { way: 'TLS by an outdated site record', protocol: Protocol.TCP, minor: 5 },
    { way: 'HTTPS', protocol: Protocol.HTTPS, minor: 11 },
    { way: 'an HTTP port that speaks TLS', protocol: Protocol.HTTP, minor: 11 },
  ])('can be pulled over $way', async ({ protocol, minor }) => {
    const port = protocol === Protocol.TCP ? server.port : server.httpPort;
    const site = withInterfaces(await loadSite(server.dir), [{ admin: true, protocol, port }], {
      protocolVersion: version(2, minor),
    });
    const warnings = [];
    const [other] = await feedsTo(server, { site, warn: (message) => warnings.push(message) });
    expect((await poll(other, 0)).slice(0, -1)).toEqual((await poll(feed, 0)).slice(0, -1));
    expect(warnings).toEqual([]);
  });

  test('refuses strangers, bad shares, and relaying without a name', async () => {
    await (await recordsOf(server)).create('12345/user', makeValue(300, 'HS_SECKEY', 'secret'));
    const credentials = { handle: '12345/user', index: 300, secret: Buffer.from('secret') };
    await expect(all((await feedsTo(server, { credentials }))[0].dump())).rejects.toMatchObject({
      message: expect.stringContaining('Error(400)'),
      remedy: expect.stringContaining('"replication_admins"'),
    });
    const [badShare] = await feedsTo(server, { share: { ...EVERYTHING, serverCount: 0 } });
    await expect(all(badShare.dump())).rejects.toThrow('Error(4)');
    await expect(all(feed.transactions({ mode: 'allQueues', positions: new Map() }))).rejects.toThrow('Error(5)');
  });
});

test('a DSA key and a port without TLS get signed streams', async () => {
  const server = await makeServer();
  copyFileSync(fixture('samples/server-v7/privkey.bin'), join(server.dir, 'privkey.bin'));
  const { publicKey } = JSON.parse(readFileSync(fixture('samples/server-v7/siteinfo.json'), 'utf8')).servers[0];
  editSite(server.dir, (site) => Object.assign(site.servers[0], { publicKey }));
  editConfig(server.dir, (config) => Object.assign(config.hdl_http_config, { http_only: 'yes' }));
  await startServer(server.dir);
  const whole = await loadSite(server.dir);
  for (const offer of whole.servers[0].interfaces.filter(({ admin }) => admin)) {
    const warnings = [];
    const [feed] = await feedsTo(server, { site: withInterfaces(whole, [offer]), warn: (text) => warnings.push(text) });
    expect(summary(await all(feed.dump()))).toContain('12345/ADMIN');
    expect(warnings).toEqual([expect.stringContaining('without encryption')]);
  }
});

test('a pruned log sends back exactly those who missed something, and no log serves nobody', async () => {
  const server = await makeServer({ serverConfig: { txnlog_num_days_to_keep: '2' } });
  const backdate = (days, id) => ({
    id,
    handle: `12345/${id}`,
    action: 'delete',
    time: Date.now() - days * 86_400_000,
  });
  await withStore(server.dir, async ({ log }) => {
    await log.apply({
      queue: '0:old',
      changes: [9, 3, 1, 0].map((days, n) => backdate(days, n + 1)),
      position: { lastId: 4, lastTime: 1 },
    });
    await log.takeOver('0:old');
  });
  // The pruning begins at the start, and a stop waits for it.
  await (await startServer(server.dir)).stop();
  const running = await startServer(server.dir);
  const [feed] = await feedsTo(server);
  expect((await poll(feed, 1, Date.now()))[0].needsRedump).toBe(true);
  expect(summary(await poll(feed, 2, 1))).toEqual(['header', '3 delete 12345/3', '4 delete 12345/4', 'end']);

  await running.stop();
  configure(server, { enable_txn_queue: 'no' });
  await startServer(server.dir);
  await expect(all(feed.dump())).rejects.toThrow('Error(5)');
});

test('a puller that stops reading holds up nothing, is sent no more, and is dropped in the end', async () => {
  const server = await makeServer({ serverConfig: { replication_timeout: '1000' } });
  await fill(server.dir, 4000, () => [makeValue(1, 'DATA', Buffer.alloc(10_000))]);
  await startServer(server.dir);
  const link = await makeLink(server.port);
  link.allowance = 100_000;
  const site = withInterfaces(await loadSite(server.dir), [{ admin: true, protocol: Protocol.TCP, port: link.port }]);
  const stalled = all((await feedsTo(server, { site }))[0].dump()).catch((error) => error);
  await until(() => link.carried > link.allowance, 'the stall');

  await (await recordsOf(server)).create('12345/meanwhile', urlValue('meanwhile'));
  await until(() => readLog(server.dir, 'error').includes('A puller read nothing for 1 s'), 'the source to give up');
  link.cut();
  expect((await stalled).message).toContain('Cannot pull from');
});
