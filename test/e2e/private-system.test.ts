// A whole Handle System on loopback: a root, the services of two prefixes, a derived prefix and a caching server.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_FLAGS, expectReply, homeOnSite, loadSite, withAdmin } from '@hdl/client';
import { encodeGroup, encodeSite, Flag, makeValue, version } from '@hdl/core';
import { encodePrivateKeyFile } from '@hdl/core/node';
import { beforeAll, describe, expect, test } from 'vitest';
import { editConfig, hdl, makeServer, scratchFolder, startServer } from '../support/hdl.ts';
import { request } from '../support/http.ts';
import {
  bootstrapFile,
  certificate,
  clientDirectory,
  keyValue,
  resolverFor,
  withSignature,
} from '../support/private-root.ts';
import { deadSite, lookUp, newKey, silentServer, siteValue } from '../support/scripted-server.ts';
import { adminValue } from '../support/values.ts';

const url = makeValue(1, 'URL', 'https://example.org/');
const [owner, anchor] = [
  { handle: '0.NA/100', index: 300, key: newKey() },
  { id: '301:0.0/0.0', key: newKey() },
];
const member = { handle: '200/member', index: 300, secret: Buffer.from('a secret') };
let root, first, second, cache, configDir, ownerKeyFile;

const newClient = () => resolverFor({ configDir });
const run = (args, dir = configDir) => hdl([...args, '--config-dir', dir]);
const create = (handle, credentials, values = [url], options = {}) =>
  newClient().send({ kind: 'create', handle, values: withAdmin(values, credentials) }, { credentials, ...options });

async function put(server, handle, values) {
  const options = { credentials: server.admin, flags: DEFAULT_FLAGS | Flag.overwrite | Flag.doNotRefer };
  expectReply(await server.direct.send({ kind: 'create', handle, values }, options), 'created');
}

async function start(server, ...prefixes) {
  Object.assign(server, await startServer(server.dir, { env: { HDL_CONFIG_DIR: configDir } }));
  for (const handle of prefixes)
    await homeOnSite(server.direct, server.site, { kind: 'home', handle }, { credentials: server.admin });
}

async function prepare(prefix, serverConfig = {}) {
  const server = await makeServer({ prefix, serverConfig });
  const site = await loadSite(server.dir);
  return { ...server, site, direct: resolverFor({ sites: [site] }) };
}

beforeAll(async () => {
  const connected = { independent: 'no', allow_na_admins: 'yes' };
  [root, first, second, cache] = await Promise.all([
    prepare('ROOT'),
    prepare('100', { ...connected, allow_recursion: 'yes' }),
    prepare('200', connected),
    prepare('CACHE'),
  ]);
  editConfig(cache.dir, (config) =>
    Object.assign(config, { server_type: 'cache', cache_config: { this_server_id: '1' } }),
  );
  configDir = clientDirectory(root.site);
  await Promise.all([
    start(root, '0.NA/0.NA', '0.NA/0.0', '0.NA/0.SERV'),
    start(first, '0.NA/0.NA/100', '0.NA/300'),
    start(second, '0.NA/100.1'),
    start(cache),
  ]);
  const delegation = siteValue(2, first.site, 'HS_SITE.PREFIX');
  await put(root, '0.NA/100', [siteValue(1, first.site), delegation, adminValue(owner), keyValue(300, owner.key)]);
  await put(root, '0.NA/200', [makeValue(1, 'HS_SERV', '0.SERV/200'), adminValue(owner)]);
  await put(root, '0.SERV/200', [siteValue(1, second.site)]);
  await put(first, '0.NA/100.1', [siteValue(1, second.site), adminValue(owner)]);
  await put(first, '100/a', [url]);
  for (const handle of ['200/b', '100.1/c']) await put(second, handle, [url]);
  await put(second, '200/member', [makeValue(300, 'HS_SECKEY', member.secret)]);
  await put(second, '200/group', [makeValue(200, 'HS_VLIST', encodeGroup([member]))]);
  ownerKeyFile = join(scratchFolder(), 'owner.bin');
  writeFileSync(ownerKeyFile, await encodePrivateKeyFile(owner.key));
});

describe('resolution', () => {
  test.each([
    { way: 'HS_SITE', handle: '100/a' },
    { way: 'HS_SERV', handle: '200/b' },
    { way: 'a prefix referral', handle: '100.1/c' },
  ])('finds a handle by $way, certified at every step', async ({ handle }) => {
    const { status, stdout } = await run(['qresolver', handle, '--certified']);
    expect([status, stdout]).toEqual([0, expect.stringContaining('index=1 type=URL rwr- "https://example.org/"')]);
  });

  test('gets past a dead site and a silent one, for reads and writes', async () => {
    const sites = [await deadSite(), (await silentServer()).site, first.site];
    await put(root, '0.NA/300', [...sites.map((site, n) => siteValue(n + 1, site)), adminValue(owner)]);
    for (const n of [1, 2, 3]) {
      expect((await create(`300/${n}`, owner)).kind).toBe('created');
      expect((await newClient().send(lookUp(`300/${n}`))).kind).toBe('values');
    }
  });

  test('stops in a referral loop', async () => {
    await put(root, '0.NA/400', [siteValue(1, root.site, 'HS_SITE.PREFIX')]);
    expect(await run(['qresolver', '400.1/x'])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('go round in a loop'),
    });
  });

  test('tells a missing prefix from a missing handle', async () => {
    expect((await run(['qresolver', '999/x'])).stderr).toContain('Service not found: 0.NA/999');
    expect((await run(['qresolver', '100/none'])).stdout).toBe('\nGot Error: \nError(100): HANDLE NOT FOUND\n');
  });

  test("gives an inactive prefix's message and contact", async () => {
    const xml =
      '<namespace><status>inactive</status><statusmsg>Closed.</statusmsg><contact>a@example.org</contact></namespace>';
    const namespace = makeValue(2, 'HS_NAMESPACE', xml);
    await homeOnSite(first.direct, first.site, { kind: 'home', handle: '0.NA/500' }, { credentials: first.admin });
    await put(root, '0.NA/500', [siteValue(1, first.site), namespace]);
    await put(root, '0.NA/501', [namespace]);
    expect((await run(['qresolver', '500/x'])).stdout).toContain(
      'NOT FOUND: The prefix 500 is inactive. Closed. Contact: a@example.org',
    );
    expect((await run(['qresolver', '501/x'])).stderr).toContain(
      'The prefix 501 is inactive. Closed. Contact: a@example.org',
    );
  });

  test('is relayed by a server that allows recursion, and by no other', async () => {
    expect((await first.direct.send(lookUp('200/b'))).kind).toBe('values');
    expect((await request(first.httpPort, 'GET', '/api/handles/100.1/c')).json.responseCode).toBe(1);
    expect((await second.direct.send(lookUp('100/a'))).code).toBe(301);
  });

  test('goes through a caching server, while writes go to the service itself', async () => {
    const viaCache = () =>
      resolverFor({ configDir: clientDirectory(root.site, { resolver_site: encodeSite(cache.site) }) });
    await put(second, '200/cached', [url, adminValue(owner)]);
    const answer = await viaCache().exchange(lookUp('200/cached'), { flags: DEFAULT_FLAGS | Flag.certify });
    expect([answer.reply.kind, answer.endpoint.port]).toEqual(['values', cache.port]);
    expect(await viaCache().send({ kind: 'delete', handle: '200/cached' }, { credentials: owner })).toEqual({
      kind: 'done',
    });
    expect((await viaCache().send(lookUp('200/cached'))).kind).toBe('values');
    expect((await viaCache().send(lookUp('200/cached'), { flags: DEFAULT_FLAGS | Flag.authoritative })).code).toBe(100);
  });

  test("by a caching server's proxy redirects, follows aliases and names what is missing", async () => {
    await put(first, '100/alias', [makeValue(1, 'HS_ALIAS', '200/b')]);
    const get = (path) => request(cache.httpPort, 'GET', path);
    expect(await get('/100.1/c')).toMatchObject({ status: 302, headers: { location: 'https://example.org/' } });
    expect(await get('/100/alias')).toMatchObject({ status: 301, headers: { location: '/200/b' } });
    expect(await get('/200/b?noredirect')).toMatchObject({ status: 200, text: expect.stringContaining('example.org') });
    expect((await get('/200/member?noredirect')).text).not.toContain('a secret');
    expect([(await get('/100/none')).status, (await get('/999/x')).status]).toEqual([404, 404]);
    expect(await get('/500/x')).toMatchObject({ status: 404, text: expect.stringContaining('a@example.org') });
  });

  test('of a derived prefix is done by the server for a client too old for referrals', async () => {
    await put(first, '0.NA/100.2', [siteValue(1, second.site, 'HS_SITE.PREFIX')]);
    await homeOnSite(
      second.direct,
      second.site,
      { kind: 'home', handle: '0.NA/0.NA/100.2' },
      { credentials: second.admin },
    );
    await put(second, '0.NA/100.2.3', [url]);
    const ask = (maxVersion) => first.direct.send(lookUp('0.NA/100.2.3'), { sites: [first.site], maxVersion });
    expect([(await ask(version(2, 11))).kind, (await ask(version(2, 5))).kind]).toEqual(['referral', 'values']);
  });
});

describe('administration', () => {
  test('a prefix administrator whose key is at the root creates, lists and deletes', async () => {
    const auth = ['0.NA/100', 300, ownerKeyFile];
    expect((await run(['create', ...auth, '100.1/new'])).status).toBe(0);
    expect((await run(['list', ...auth, '0.NA/100.1'])).stdout).toBe('100.1/c\n100.1/new\n');
    const deletion = await hdl(['delete', ...auth, '-', '--config-dir', configDir], { input: '100.1/new\n' });
    expect(deletion).toMatchObject({ status: 0, stdout: 'deleted 100.1/new\n' });
  });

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
      await put(first, '100/shared', [url, adminValue({ handle: '200/group', index: 200 })]);
      const remove = (credentials) =>
        newClient().send({ kind: 'delete', handle: '100/shared' }, { credentials, ...options });
      expect((await remove({ ...member, secret: Buffer.from('a guess') })).code).toBe(403);
      expect(await remove(member)).toEqual({ kind: 'done' });
    },
  );

  test('a batch finds the service of each prefix', async () => {
    const blocks = ['100/batch', '200/batch', '100.1/batch'].map(
      (handle) => `CREATE ${handle}\n1 URL 86400 1110 UTF8 https://example.org/\n`,
    );
    const file = join(scratchFolder(), 'batch.txt');
    writeFileSync(file, [`AUTHENTICATE PUBKEY:300:0.NA/100\n${ownerKeyFile}\n`, ...blocks].join('\n'));
    const { status, stdout } = await run(['genericbatch', file]);
    expect([status, stdout.match(/SUCCESS\[/g).length]).toEqual([0, 3]);
  });
});

describe('the root refresh', () => {
  const signer = { id: '301:0.NA/0.NA', key: newKey() };
  const staleDirectory = () => {
    const records = { '0.NA/0.NA': [siteValue(1, root.site)], '0.0/0.0': [keyValue(301, anchor.key)] };
    return clientDirectory(root.site, { bootstrap_handles: bootstrapFile(records, 0) });
  };
  const rootValues = (issuer) => [
    siteValue(1, root.site),
    makeValue(2, 'DESC', 'renewed'),
    certificate(400, issuer, signer),
  ];

  test.each([
    { update: 'a signed update', issuer: anchor, adopted: true },
    { update: 'a forged update', issuer: { ...anchor, key: newKey() }, adopted: false },
  ])('$update is adopted: $adopted', async ({ issuer, adopted }) => {
    await put(root, '0.0/0.0', withSignature('0.0/0.0', [keyValue(301, anchor.key)], anchor));
    await put(root, '0.NA/0.NA', withSignature('0.NA/0.NA', rootValues(issuer), signer));
    const dir = staleDirectory();
    const { status, stderr } = await run(['qresolver', '100/a', '--json'], dir);
    expect([status, stderr.includes('was not refreshed')]).toEqual([0, !adopted]);
    expect(readFileSync(join(dir, 'bootstrap_handles'), 'utf8').includes('renewed')).toBe(adopted);
    expect(existsSync(join(dir, 'root_info'))).toBe(adopted);
  });

  test('getrootinfo saves a file that is enough to find the system', async () => {
    await put(root, '0.NA/0.NA', [siteValue(1, root.site)]);
    const dir = clientDirectory(root.site, { root_info: '', bootstrap_handles: undefined });
    expect((await hdl(['getrootinfo', '127.0.0.1', root.port, join(dir, 'root_info')])).status).toBe(0);
    expect((await run(['qresolver', '200/b'], dir)).status).toBe(0);
  });
});

test('without the root, stored handles are served and a refusal names the cause', async () => {
  await put(first, '100/orphan', [adminValue({ handle: '0.NA/200', index: 300 })]);
  await root.stop();
  expect((await first.direct.send(lookUp('100/a'))).kind).toBe('values');
  const credentials = { ...owner, handle: '0.NA/200' };
  const { message } = await first.direct.send({ kind: 'delete', handle: '100/orphan' }, { credentials });
  expect(message).toContain(`127.0.0.1:${root.port}`);
});
