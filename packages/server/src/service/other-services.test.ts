// Servers that rely on a root, and on each other.
import { DEFAULT_FLAGS, homeOnSite, withAdmin } from '@hdl/client';
import { encodeSite, Flag, makeValue, version } from '@hdl/core';
import { beforeAll, describe, expect, test } from 'vitest';
import { request, signIn } from '../../../../test/support/http.ts';
import { clientDirectory, keyValue, resolverFor } from '../../../../test/support/private-root.ts';
import { link, member, owner, putOn, startPrivateSystem } from '../../../../test/support/private-system.ts';
import { deadSite, lookUp, newKey, silentServer, siteValue } from '../../../../test/support/scripted-server.ts';
import { skipTime } from '../../../../test/support/servers.ts';
import { adminValue } from '../../../../test/support/values.ts';
import { openSession } from '../../../../test/support/wire.ts';

let root, first, second, cache, configDir;

const newClient = () => resolverFor({ configDir });
const create = (handle, credentials, values = [link], options = {}) =>
  newClient().send({ kind: 'create', handle, values: withAdmin(values, credentials) }, { credentials, ...options });

beforeAll(async () => {
  ({ root, first, second, cache, configDir } = await startPrivateSystem());
});

describe('resolution', () => {
  test('gets past a dead site and a silent one, for reads and writes', async () => {
    const sites = [await deadSite(), (await silentServer()).site, first.site];
    await putOn(root, '0.NA/300', [...sites.map((site, n) => siteValue(n + 1, site)), adminValue(owner)]);
    for (const n of [1, 2, 3]) {
      expect((await create(`300/${n}`, owner)).kind).toBe('created');
      expect((await newClient().send(lookUp(`300/${n}`))).kind).toBe('values');
    }
  });

  test('is relayed by a server that allows recursion, and by no other', async () => {
    expect((await first.direct.send(lookUp('200/b'))).kind).toBe('values');
    expect((await request(first.httpPort, 'GET', '/api/handles/100.1/c')).json.responseCode).toBe(1);
    expect((await second.direct.send(lookUp('100/a'))).code).toBe(301);
  });

  test('goes through a caching server, while writes go to the service itself', async () => {
    const viaCache = () =>
      resolverFor({ configDir: clientDirectory(root.site, { resolver_site: encodeSite(cache.site) }) });
    await putOn(second, '200/cached', [link, adminValue(owner)]);
    const answer = await viaCache().exchange(lookUp('200/cached'), { flags: DEFAULT_FLAGS | Flag.certify });
    expect([answer.reply.kind, answer.endpoint.port]).toEqual(['values', cache.port]);
    expect(await viaCache().send({ kind: 'delete', handle: '200/cached' }, { credentials: owner })).toEqual({
      kind: 'done',
    });
    expect((await viaCache().send(lookUp('200/cached'))).kind).toBe('values');
    expect((await viaCache().send(lookUp('200/cached'), { flags: DEFAULT_FLAGS | Flag.authoritative })).code).toBe(100);
  });

  test("by a caching server's proxy redirects, follows aliases and names what is missing", async () => {
    await putOn(first, '100/alias', [makeValue(1, 'HS_ALIAS', '200/b')]);
    const get = (path) => request(cache.httpPort, 'GET', path);
    expect(await get('/100.1/c')).toMatchObject({ status: 302, headers: { location: 'https://example.org/' } });
    expect(await get('/100/alias')).toMatchObject({ status: 301, headers: { location: '/200/b' } });
    expect(await get('/200/b?noredirect')).toMatchObject({ status: 200, text: expect.stringContaining('example.org') });
    expect((await get('/200/member?noredirect')).text).not.toContain('a secret');
    expect([(await get('/100/none')).status, (await get('/999/x')).status]).toEqual([404, 404]);
    expect(await get('/500/x')).toMatchObject({ status: 404, text: expect.stringContaining('a@example.org') });
  });

  test('of a derived prefix is done by the server for a client too old for referrals', async () => {
    await putOn(first, '0.NA/100.2', [siteValue(1, second.site, 'HS_SITE.PREFIX')]);
    await homeOnSite(
      second.direct,
      second.site,
      { kind: 'home', handle: '0.NA/0.NA/100.2' },
      { credentials: second.admin },
    );
    await putOn(second, '0.NA/100.2.3', [link]);
    const ask = (maxVersion) => first.direct.send(lookUp('0.NA/100.2.3'), { sites: [first.site], maxVersion });
    expect([(await ask(version(2, 11))).kind, (await ask(version(2, 5))).kind]).toEqual(['referral', 'values']);
  });
});

describe('administration', () => {
  test('a derived prefix is created where the root refers it', async () => {
    expect((await create('0.NA/100.7', owner)).kind).toBe('created');
    expect((await first.direct.send(lookUp('0.NA/100.7'))).kind).toBe('values');
  });

  test('a wrong key and a stranger are refused', async () => {
    expect((await create('100/no', { ...owner, key: newKey() })).code).toBe(403);
    expect((await create('100/no', member)).code).toBe(400);
  });

  test.each([{ session: true }, { session: false }])(
    'a secret key and a group on another service count (%o)',
    async (options) => {
      await putOn(first, '100/shared', [link, adminValue({ handle: '200/group', index: 200 })]);
      const remove = (credentials) =>
        newClient().send({ kind: 'delete', handle: '100/shared' }, { credentials, ...options });
      expect((await remove({ ...member, secret: Buffer.from('a guess') })).code).toBe(403);
      expect(await remove(member)).toEqual({ kind: 'done' });
    },
  );
});

test.each([
  { type: 'secret', make: () => ({ secret: Buffer.from(`${Math.random()}`) }) },
  { type: 'key', make: () => ({ key: newKey() }) },
])('a session ends when its $type is replaced at another service', async ({ type, make }) => {
  const user = { handle: `200/${type}`, index: 300, ...make() };
  const store = ({ key, secret }) =>
    putOn(second, user.handle, [{ ...(key ? keyValue(300, key) : makeValue(300, 'HS_SECKEY', secret)), ttl: 0 }]);
  await store(user);
  await putOn(first, '100/guarded', [makeValue(1, 'NOTE', 'x', { permissions: 0b1100 }), adminValue(user)]);
  const [rest, wire] = [await signIn(first.httpPort, user), await openSession(first.port, user)];
  const verdicts = async () => [
    (await rest('GET', '/api/handles/100/guarded?publicOnly=false')).status === 200,
    (await wire.ask(lookUp('100/guarded'), { flags: 0 })).code === 1,
  ];
  expect(await verdicts()).toEqual([true, true]);
  skipTime(2000);
  expect(await verdicts()).toEqual([true, true]);
  await store(make());
  skipTime(2000);
  expect(await verdicts()).toEqual([false, false]);
});

test('without the root, stored handles are served and a refusal names the cause', async () => {
  await putOn(first, '100/orphan', [adminValue({ handle: '0.NA/200', index: 300 })]);
  await root.stop();
  expect((await first.direct.send(lookUp('100/a'))).kind).toBe('values');
  const credentials = { ...owner, handle: '0.NA/200' };
  const { message } = await first.direct.send({ kind: 'delete', handle: '100/orphan' }, { credentials });
  expect(message).toContain(`127.0.0.1:${root.port}`);
});
