import { existsSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeRootInfo, Flag, makeValue } from '@hdl/core';
import { expect, test } from 'vitest';
import { until } from '../../../../test/support/hdl.ts';
import {
  bootstrapFile,
  certificate,
  clientDirectory,
  keyValue,
  resolverFor,
  withSignature,
} from '../../../../test/support/private-root.ts';
import {
  holding,
  lookUp,
  newKey,
  scriptedServer,
  siteOn,
  siteValue,
} from '../../../../test/support/scripted-server.ts';
import { DEFAULT_FLAGS } from '../exchange/call.ts';

const [anchor, signer] = ['301:0.0/0.0', '301:0.NA/0.NA'].map((id) => ({ id, key: newKey() }));
const [goodSite, forgedSite] = [siteOn(2), siteOn(3)];

async function system({ lastUpdate = 0, config = {}, head = {} } = {}) {
  const records = {};
  const root = await scriptedServer((request) => ({ ...holding(records)(request), head }));
  const services = [makeValue(2, 'HS_SERV', '0.GHR/good'), makeValue(3, 'HS_SERV', '0.GHR/forged')];
  records['0.0/0.0'] = withSignature('0.0/0.0', [keyValue(301, anchor.key)], signer);
  records['0.NA/0.NA'] = withSignature(
    '0.NA/0.NA',
    [siteValue(1, root.site), ...services, certificate(400, anchor, signer)],
    signer,
  );
  records['0.NA/0.NA'].push(makeValue(600, '10320/sig.sig', 'old'));
  records['0.GHR/good'] = withSignature('0.GHR/good', [siteValue(1, goodSite)], signer);
  records['0.GHR/forged'] = [siteValue(1, forgedSite)];
  const stored = { '0.NA/0.NA': [siteValue(1, root.site)], '0.0/0.0': [keyValue(301, anchor.key)] };
  const configDir = clientDirectory(root.site, { config, bootstrap_handles: bootstrapFile(stored, lastUpdate) });
  const warnings = [];
  const resolver = resolverFor({ configDir, warn: (message) => warnings.push(message) });
  return { root, records, configDir, warnings, resolver, refreshed: () => existsSync(join(configDir, 'root_info')) };
}

test('old root data is replaced by signed records, less the services that fail', async () => {
  const { resolver, root, records, configDir, warnings, refreshed } = await system();
  await resolver.send(lookUp('0.NA/1'));
  await until(refreshed, 'the refresh');
  expect(await resolver.sitesFor('0.NA/1')).toEqual([root.site, goodSite]);
  expect(await resolverFor({ configDir }).sitesFor('0.NA/1')).toEqual([root.site, goodSite]);
  expect(decodeRootInfo(readFileSync(join(configDir, 'root_info')))).toEqual(records['0.NA/0.NA']);
  expect(warnings).toEqual([expect.stringContaining('0.GHR/forged is left out')]);
});

test.each([
  { sign: 'a higher serial', head: { siteSerial: 2 }, request: lookUp('0.NA/1'), flags: DEFAULT_FLAGS },
  { sign: 'a certified record that differs', request: lookUp('0.NA/0.NA'), flags: DEFAULT_FLAGS | Flag.certify },
])('recent root data is refreshed on $sign', async ({ head, request, flags }) => {
  const { resolver, refreshed } = await system({ lastUpdate: Date.now(), head });
  await resolver.send(request, { flags });
  expect(await until(refreshed, 'the refresh')).toBe(true);
});

test.each([
  { reason: 'it is recent', lastUpdate: Date.now() },
  { reason: 'auto_update_root_info is off', config: { auto_update_root_info: 'no' } },
])('root data is left alone when $reason', async (options) => {
  const { resolver, root } = await system(options);
  for (const handle of ['0.NA/1', '0.NA/2', '0.NA/3']) await resolver.send(lookUp(handle));
  expect(root.seen.filter(({ handle }) => handle === '0.0/0.0')).toEqual([]);
});

test('a root that no request needs is never contacted', async () => {
  const { root, configDir } = await system();
  const own = await scriptedServer((request) =>
    holding({ '0.NA/1': [siteValue(1, own.site)], '0.NA/0.NA': [siteValue(1, own.site)] })(request),
  );
  const resolver = resolverFor({
    configDir,
    localSites: (prefix) => (prefix === '0.NA/0.NA' ? [own.site] : undefined),
  });
  for (const handle of ['0.NA/0.NA', '0.SERV/x', '1/a'])
    await resolver.send(lookUp(handle), { flags: DEFAULT_FLAGS | Flag.certify });
  expect([root.seen, own.seen.at(-1).handle]).toEqual([[], '1/a']);
});

test('a new root key that only vouches for itself is not adopted', async () => {
  const { resolver, records, root, warnings, refreshed } = await system();
  const forger = { id: anchor.id, key: newKey() };
  records['0.0/0.0'] = withSignature('0.0/0.0', [keyValue(301, forger.key), certificate(400, forger, forger)], forger);
  records['0.NA/0.NA'] = withSignature('0.NA/0.NA', [siteValue(1, forgedSite)], forger);
  await resolver.send(lookUp('0.NA/1'));
  expect(await until(() => warnings[0], 'a warning')).toContain('covers index 301, 400 of 0.0/0.0');
  expect([refreshed(), await resolver.sitesFor('0.NA/1')]).toEqual([false, [root.site]]);
});
