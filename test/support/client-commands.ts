// What the client and its commands must do against any server, ours or Handle.Net.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_FLAGS, loadSite } from '@hdl/client';
import { decodeSite, Flag, makeValue, Protocol, version } from '@hdl/core';
import { expect, test } from 'vitest';
import { hdl, scratchFolder } from './hdl.ts';
import { resolverFor } from './private-root.ts';
import { lookUp } from './scripted-server.ts';

const values = [makeValue(1, 'URL', `https://example.org/${'x'.repeat(2000)}`), makeValue(300, 'HS_SECKEY', 'secret')];

export function testClientCommands(running) {
  const auth = () => ['12345/ADMIN', 300, join(running().dir, 'admpriv.bin')];
  const run = (args, options?) => hdl([...args, '--site', running().dir], options);

  test("create, qresolver, list and delete print Handle.Net's lines", async () => {
    const created = await run(['create', ...auth(), '12345/ONE']);
    expect(created.stdout).toMatch(/^\nGot Response: \nversion=2.11; oc=100; rc=1; snId=\d+ .*\n$/);
    const again = await run(['create', ...auth(), '12345/ONE']);
    expect(again).toMatchObject({
      status: 1,
      stdout: expect.stringMatching(/^\nGot Error: \nError\(101\): HANDLE ALREADY EXISTS/),
    });

    const line = ' index=100 type=HS_ADMIN rwr- "0FFF0000000B31323334352F41444D494E0000012C"';
    const { stdout, stderr } = await run(['qresolver', 'hdl:12345/ONE']);
    const summary = expect.stringMatching(/^version=2.11; oc=1; rc=1; snId=0 caCrt auth noAuth expires:.* 12345\/ONE$/);
    expect(stdout.split('\n')).toEqual(['', 'Got Response: ', summary, `   ${line}`, '', '']);
    expect(stderr).toMatch(/^ {2}sending HDL-UDP request \(version=2.11; oc=1; rc=0; .*\) to 127.0.0.1:\d+\n/);

    expect((await run(['list', ...auth(), '12345'])).stdout).toBe('12345/ADMIN\n12345/ONE\n');
    expect((await run(['list', '-s', ...auth(), '0.NA/12345'])).stdout).toContain(`\n\n12345/ONE\n${line}\n`);

    const file = join(scratchFolder(), 'handles.txt');
    writeFileSync(file, Buffer.from('\ufeff 12345/NONE \r\n\r\n12345/ONE\r\n', 'utf16le'));
    const deleted = await run(['delete', ...auth(), file]);
    expect(deleted.stdout).toMatch(
      /^error deleting '12345\/NONE': Error\(100\): HANDLE NOT FOUND.*\ndeleted 12345\/ONE\n$/,
    );
    expect(deleted.status).toBe(1);
  });

  test('home-na homes each prefix', async () => {
    expect((await run(['qresolver', '777/x'])).stdout).toContain('Error(301)');
    const homed = await hdl(['home-na', ...auth(), '127.0.0.1', running().port, '0.NA/776', '777']);
    expect(homed).toMatchObject({ status: 0, stdout: '' });
    expect((await run(['qresolver', '777/x'])).stdout).toContain('Error(100)');
  });

  test.each(['port', 'httpPort'])('getsiteinfo saves the binary site record from the %s', async (port) => {
    const file = join(scratchFolder(), 'site.json');
    expect(await hdl(['getsiteinfo', '127.0.0.1', running()[port], file])).toMatchObject({ status: 0, stdout: '' });
    expect(decodeSite(readFileSync(file))).toEqual(await loadSite(running().dir));
  });

  test('getrootinfo writes nothing when the server is no root', async () => {
    const file = join(scratchFolder(), 'root_info');
    const { status, stderr } = await hdl(['getrootinfo', '127.0.0.1', running().port, file]);
    expect([status, stderr, existsSync(file)]).toEqual([
      1,
      expect.stringContaining('Error: got response: Error(301)'),
      false,
    ]);
  });
}

export function testClientSessions(running) {
  test.each([
    { way: 'a session', count: 300 },
    { way: 'plain challenges', options: { session: false } },
    { way: 'an encrypted, certified session', flags: Flag.encrypt | Flag.certify, count: 300 },
    { way: 'protocol 2.5', flags: Flag.encrypt | Flag.certify, options: { maxVersion: version(2, 5) } },
    { way: 'HTTP', tunnel: Protocol.HTTP },
    { way: 'HTTPS', tunnel: Protocol.HTTPS, flags: Flag.certify },
  ])('concurrent writes and restricted reads work by $way', async ({ way, count = 5, flags = 0, options, tunnel }) => {
    const site = await loadSite(running().dir);
    const interfaces = tunnel
      ? [{ protocol: tunnel, port: running().httpPort, query: true, admin: true }]
      : site.servers[0].interfaces;
    const resolver = resolverFor({ sites: [{ ...site, servers: [{ ...site.servers[0], interfaces }] }] });
    const sending = { credentials: running().admin, flags: (DEFAULT_FLAGS & ~Flag.publicOnly) | flags, ...options };
    const handles = Array.from({ length: count }, (_, n) => `12345/${way} ${n}`);
    const replies = await Promise.all(
      handles.map((handle) => resolver.send({ kind: 'create', handle, values }, sending)),
    );
    expect(replies.filter(({ kind }) => kind !== 'created')).toEqual([]);
    expect((await resolver.send(lookUp(handles.at(-1)), sending)).values.map(({ data }) => data)).toEqual(
      values.map(({ data }) => data),
    );
  });

  test('a list of many parts arrives whole, encrypted and certified', async () => {
    const resolver = resolverFor({ sites: [await loadSite(running().dir)] });
    const sending = { credentials: running().admin, flags: DEFAULT_FLAGS | Flag.encrypt | Flag.certify };
    await resolver.send({ kind: 'home', handle: '0.NA/888' }, sending);
    const handles = Array.from({ length: 120 }, (_, n) => `888/${n}`);
    await Promise.all(handles.map((handle) => resolver.send({ kind: 'create', handle, values }, sending)));
    const names = [];
    for await (const name of resolver.list({ kind: 'listHandles', handle: '0.NA/888' }, sending)) names.push(name);
    expect(names.sort()).toEqual(handles.sort());
  });

  test.each([
    { session: 'a clear', flags: 0 },
    { session: 'an encrypted', flags: Flag.encrypt | Flag.certify },
  ])('$session session that the server has lost is replaced, and each write is made once', async ({ flags }) => {
    const resolver = resolverFor({ sites: [await loadSite(running().dir)] });
    const sending = { credentials: running().admin, flags: DEFAULT_FLAGS | flags };
    const create = (n) => resolver.send({ kind: 'create', handle: `12345/lost-${flags}-${n}`, values }, sending);
    await create(0);
    await running().restart();
    const replies = await Promise.all(Array.from({ length: 30 }, (_, n) => create(n + 1)));
    expect(replies.filter(({ kind }) => kind !== 'created')).toEqual([]);
  });
}

/** Starts a prepared server, and gives it a `restart`. */
export async function restartable(server, start) {
  let process = await start(server.dir);
  const restart = async () => {
    await process.stop();
    process = await start(server.dir);
  };
  return { ...server, restart, stop: () => process.stop() };
}
