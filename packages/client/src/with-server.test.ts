import { Flag, Protocol } from '@hdl/core';
import { encodePublicKey } from '@hdl/core/node';
import { beforeAll, expect, test } from 'vitest';
import { restartable, testClientSessions } from '../../../test/support/client-commands.ts';
import { resolverFor } from '../../../test/support/private-root.ts';
import { lookUp, newKey } from '../../../test/support/scripted-server.ts';
import { makeServer, startServer } from '../../../test/support/servers.ts';
import { DEFAULT_FLAGS, loadSite } from './index.ts';

let server, site, resolver;

beforeAll(async () => {
  server = await restartable(await makeServer(), startServer);
  site = await loadSite(server.dir);
  resolver = resolverFor({ sites: [site] });
});

testClientSessions(() => server);

test('writes are pipelined in call order once the server has kept a connection', async () => {
  const sending = { credentials: { ...server.admin } };
  const steps = Array.from({ length: 400 }, () => [
    { kind: 'create', handle: '12345/again', values: [] },
    { kind: 'delete', handle: '12345/again' },
  ]).flat();
  expect(resolver.pipelineFor(steps[0], sending)).toBeUndefined();
  const replies = await Promise.all(steps.map((step) => resolver.send(step, sending)));
  expect(replies.filter(({ kind }) => kind === 'refusal')).toEqual([]);
  expect(resolver.pipelineFor(steps[0], sending)).toBeDefined();
});

test.each([
  { way: 'a certified reply', options: { flags: DEFAULT_FLAGS | Flag.certify }, complaint: 'no valid signature' },
  { way: 'a session', options: { flags: DEFAULT_FLAGS | Flag.encrypt }, complaint: 'no valid signature' },
  { way: 'HTTPS', https: true, complaint: 'its certificate does not hold the key' },
])('a server with another key than its site record is refused for $way', async ({ options, https, complaint }) => {
  const interfaces = https
    ? [{ protocol: Protocol.HTTPS, port: server.httpPort, query: true, admin: true }]
    : site.servers[0].interfaces;
  const sites = [{ ...site, servers: [{ ...site.servers[0], interfaces, publicKey: encodePublicKey(newKey()) }] }];
  await expect(resolver.send(lookUp('12345/ADMIN'), { ...options, sites })).rejects.toThrow(complaint);
});
