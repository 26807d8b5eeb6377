// The commands, where they must find their way from a root.
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { makeValue } from '@hdl/core';
import { encodePrivateKeyFile } from '@hdl/core/node';
import { beforeAll, describe, expect, test } from 'vitest';
import { hdl, scratchFolder } from '../support/hdl.ts';
import { bootstrapFile, certificate, clientDirectory, keyValue, withSignature } from '../support/private-root.ts';
import { owner, putOn, startPrivateSystem } from '../support/private-system.ts';
import { newKey, siteValue } from '../support/scripted-server.ts';

const anchor = { id: '301:0.0/0.0', key: newKey() };
let root, configDir, ownerKeyFile;
const run = (args, dir = configDir) => hdl([...args, '--config-dir', dir]);

beforeAll(async () => {
  ({ root, configDir } = await startPrivateSystem());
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

  test('stops in a referral loop', async () => {
    await putOn(root, '0.NA/400', [siteValue(1, root.site, 'HS_SITE.PREFIX')]);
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
    expect((await run(['qresolver', '500/x'])).stdout).toContain(
      'NOT FOUND: The prefix 500 is inactive. Closed. Contact: a@example.org',
    );
    expect((await run(['qresolver', '501/x'])).stderr).toContain(
      'The prefix 501 is inactive. Closed. Contact: a@example.org',
    );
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
    await putOn(root, '0.0/0.0', withSignature('0.0/0.0', [keyValue(301, anchor.key)], anchor));
    await putOn(root, '0.NA/0.NA', withSignature('0.NA/0.NA', rootValues(issuer), signer));
    const dir = staleDirectory();
    const { status, stderr } = await run(['qresolver', '100/a', '--json'], dir);
    expect([status, stderr.includes('was not refreshed')]).toEqual([0, !adopted]);
    expect(readFileSync(join(dir, 'bootstrap_handles'), 'utf8').includes('renewed')).toBe(adopted);
    expect(existsSync(join(dir, 'root_info'))).toBe(adopted);
  });

  test('getrootinfo saves a file that is enough to find the system', async () => {
    await putOn(root, '0.NA/0.NA', [siteValue(1, root.site)]);
    const dir = clientDirectory(root.site, { root_info: '', bootstrap_handles: undefined });
    expect((await hdl(['getrootinfo', '127.0.0.1', root.port, join(dir, 'root_info')])).status).toBe(0);
    expect((await run(['qresolver', '200/b'], dir)).status).toBe(0);
  });
});
