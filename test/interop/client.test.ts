import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_FLAGS, expectReply, loadSite } from '@hdl/client';
import { ALL_RIGHTS, decodeValue, encodeAdmin, encodeSite, Flag, makeValue } from '@hdl/core';
import { beforeAll, describe, expect, test } from 'vitest';
import { restartable, testClientCommands, testClientSessions } from '../support/client-commands.ts';
import { editConfig, hdl } from '../support/hdl.ts';
import { hasPeer, makePeerServer, peerTool, startPeerServer } from '../support/peer.ts';
import { bootstrapFile, clientDirectory, keyValue, resolverFor } from '../support/private-root.ts';
import { newKey, siteValue } from '../support/scripted-server.ts';
import { makeServer, runningServer, startServer } from '../support/servers.ts';

const owner = { handle: '0.NA/100', index: 300, key: newKey() };
const deputy = { handle: '0.NA/100', index: 301, secret: Buffer.from('a secret') };

/** Homes the records' prefixes on a server, and stores them there. */
async function store(server, prefixes, records) {
  const resolver = resolverFor({ sites: [await loadSite(server.dir)] });
  const options = { credentials: server.admin, flags: DEFAULT_FLAGS | Flag.overwrite };
  for (const handle of prefixes) expectReply(await resolver.send({ kind: 'home', handle }, options), 'done');
  for (const [handle, values] of Object.entries(records)) {
    expectReply(await resolver.send({ kind: 'create', handle, values }, options), 'created');
  }
}

async function registerPrefix(root, service) {
  const admin = makeValue(100, 'HS_ADMIN', encodeAdmin({ handle: '0.NA/100', index: 0, rights: ALL_RIGHTS }));
  const keys = [keyValue(300, owner.key), makeValue(301, 'HS_SECKEY', deputy.secret)];
  await store(root, ['0.NA/0.NA'], { '0.NA/100': [siteValue(1, await loadSite(service.dir)), admin, ...keys] });
}

/** Creates a handle through the root with each right and wrong key, and gives the outcomes. */
async function tryIdentities(configDir) {
  const resolver = resolverFor({ configDir });
  const identities = [owner, deputy, { ...owner, key: newKey() }, { ...deputy, secret: Buffer.from('a guess') }];
  const create = (credentials, n) => resolver.send({ kind: 'create', handle: `100/${n}`, values: [] }, { credentials });
  return (await Promise.all(identities.map(create))).map((reply) => reply.code ?? reply.kind);
}

describe.skipIf(!hasPeer)('with a Handle.Net server', () => {
  let peer;
  beforeAll(async () => {
    peer = await restartable(await makePeerServer(), startPeerServer);
    return () => peer.stop();
  });

  testClientCommands(() => peer);
  testClientSessions(() => peer);

  test('our server authenticates administrators whose keys it holds as the root', async () => {
    const ours = await makeServer({ prefix: '100', serverConfig: { independent: 'no', allow_na_admins: 'yes' } });
    const configDir = clientDirectory(await loadSite(peer.dir));
    await registerPrefix(peer, ours);
    await startServer(ours.dir, { configDir });
    expect(await tryIdentities(configDir)).toEqual(['created', 'created', 403, 403]);
  });
});

describe.skipIf(!hasPeer)('with our server as the root', () => {
  let root, site;
  beforeAll(async () => {
    root = await runningServer({ prefix: 'ROOT' });
    site = await loadSite(root.dir);
  });

  test('Handle.Net authenticates administrators whose keys are there', async () => {
    const peer = await makePeerServer({ prefix: '100' });
    editConfig(peer.dir, (config) => Object.assign(config.server_config, { allow_na_admins: 'yes' }));
    await registerPrefix(root, peer);
    const running = await startPeerServer(peer.dir, root.dir);
    expect(await tryIdentities(clientDirectory(site))).toEqual(['created', 'created', 403, 403]);
    await running.stop();
  });

  test("the refresh accepts records that Handle.Net's library signed", async () => {
    const signing = await peerTool(root.dir, [
      'java',
      join(import.meta.dirname, 'SignRoot.java'),
      encodeSite(site).toString('hex'),
    ]);
    const records = { '0.0/0.0': [], '0.NA/0.NA': [], '0.GHR/1': [] };
    for (const [, handle, hex] of signing.stdout.matchAll(/^(\S+) (\w+)$/gm))
      records[handle].push(decodeValue(Buffer.from(hex, 'hex')));
    await store(root, ['0.NA/0.NA', '0.NA/0.0', '0.NA/0.GHR'], records);

    const stored = { '0.NA/0.NA': [siteValue(1, site)], '0.0/0.0': records['0.0/0.0'].slice(0, 1) };
    const configDir = clientDirectory(site, { bootstrap_handles: bootstrapFile(stored, 0) });
    expect(await hdl(['qresolver', '0.GHR/1', '--json', '--config-dir', configDir])).toMatchObject({
      status: 0,
      stderr: '',
    });
    const { handles } = JSON.parse(readFileSync(join(configDir, 'bootstrap_handles'), 'utf8'));
    expect(Object.keys(handles)).toEqual(Object.keys(records));
  });
});
