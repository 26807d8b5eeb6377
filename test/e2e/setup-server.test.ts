import { createPrivateKey } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, rmSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { decodeSiteFile } from '@hdl/core';
import { encodePublicKey, readDctFile, readPrivateKeyFile, sameKey } from '@hdl/core/node';
import { unzipSync } from 'fflate';
import { describe, expect, test } from 'vitest';
import { editConfig, fixture, hdl, scratchFolder } from '../support/hdl.ts';
import { makeServer } from '../support/servers.ts';
import { withStore } from '../support/stores.ts';

const PEM_FILE = fixture('vectors/keys/v9-rsa2048.priv.pem');
const pemKey = createPrivateKey(readFileSync(PEM_FILE));
const newDir = () => join(scratchFolder(), 'svr');
const read = (dir, name) => readFileSync(join(dir, name));
const configOf = (dir) => readDctFile(join(dir, 'config.dct'));
const siteOf = (dir, name = 'siteinfo.json') => decodeSiteFile(read(dir, name));
const bundleOf = (dir) => unzipSync(read(dir, 'sitebndl.zip'));
const keyOf = (dir, name, passphrase?) => readPrivateKeyFile(join(dir, name), async () => Buffer.from(passphrase));
const snapshot = (dir) => Object.fromEntries(readdirSync(dir).map((name) => [name, read(dir, name).toString('hex')]));

async function setUp(dir, args, options?) {
  const result = await hdl(['setup-server', dir, ...args], options);
  expect(result, result.stderr).toMatchObject({ status: 0 });
  return result;
}
const pipe = (dir, answers, args = []) => setUp(dir, args, { input: `${answers.flat().join('\r\n')}\r\n` });

describe("answers piped in Handle.Net's order", () => {
  const CONTACT = ['Example Org', 'Sample Contact', '(555) 010-0100', 'hdl@example.org'];

  test('give the files that Handle.Net writes for a primary', async () => {
    const [dir, sample] = [newDir(), fixture('samples/server-v9')];
    const keys = ['', 's', 's', 'YES', 'a', 'differs', 'a', 'a'];
    const answers = ['', '', '192.0.2.1', '127.0.0.1', 'bad', '', '', '', '', '', 'Sample site', CONTACT, '', keys];
    const { stdout, stderr } = await pipe(dir, answers);
    expect(stderr).toMatch(/"bad" is not a number.*passphrases differ/s);
    expect(stdout).toMatch(/Send .*sitebndl.zip.*YOUR_PREFIX/s);

    const expected = configOf(sample);
    for (const name of expected.interfaces) delete expected[`${name}_config`].num_threads;
    expect(configOf(dir)).toEqual(expected);
    expect(readDctFile(join(dir, 'contactdata.dct'))).toEqual(readDctFile(join(sample, 'contactdata.dct')));
    const [ours, theirs] = [bundleOf(dir), bundleOf(sample)];
    expect(Object.keys(ours)).toEqual(Object.keys(theirs));
    expect(ours.repl_admin).toEqual(theirs.repl_admin);
    const site = decodeSiteFile(Buffer.from(theirs['siteinfo.bin']));
    site.servers[0].publicKey = encodePublicKey(await keyOf(dir, 'privkey.bin', 's'));
    expect([siteOf(dir), decodeSiteFile(Buffer.from(ours['siteinfo.bin']))]).toEqual([site, site]);
    expect(Buffer.from(ours['admpub.bin'])).toEqual(encodePublicKey(await keyOf(dir, 'admpriv.bin', 'a')));
    for (const name of ['privkey.bin', 'admpriv.bin']) expect(statSync(join(dir, name)).mode & 0o777).toBe(0o600);
  });

  test('make a dual-stack mirror without UDP, whose keys a second run keeps', async () => {
    const dir = newDir();
    const start = ['n', 'y', '2001:DB8:0::1', '::', '192.0.2.1', '0.0.0.0', '40000', '40001', 'n'];
    await pipe(dir, [start, 'manual', '7', '', CONTACT, 'y', 'n', 'n']);
    expect(configOf(dir)).toMatchObject({
      interfaces: ['hdl_tcp', 'hdl_http', 'hdl_tcp4', 'hdl_http4'],
      hdl_tcp_config: { bind_address: '::', bind_port: '40000', log_accesses: 'no' },
      hdl_http4_config: { bind_address: '0.0.0.0', bind_port: '40001' },
      no_udp_resolution: 'yes',
      server_config: { replication_authentication: 'privatekey:300:0.NA/YOUR_PREFIX' },
    });
    expect(siteOf(dir)).toMatchObject({
      primary: false,
      serial: 7,
      attributes: [{ name: 'desc' }, { name: 'alt_addr.1', value: '2001:db8::1' }],
      servers: [{ address: '192.0.2.1', interfaces: [{ port: 40000 }, { port: 40001 }] }],
    });
    expect(Object.keys(bundleOf(dir)).sort()).toEqual(['contactdata.dct', 'replid.txt', 'replpub.bin', 'siteinfo.bin']);

    const keys = () => [read(dir, 'privkey.bin'), read(dir, 'replpriv.bin'), read(dir, 'siteinfo.json')];
    const before = keys();
    await pipe(dir, [start, '', 'manual', '', '', CONTACT, 'y', '']);
    expect(keys()).toEqual(before);
  });

  test('write nothing if they run out', async () => {
    const dir = newDir();
    const { status, stderr } = await hdl(['setup-server', dir], { input: 'y\nn\n' });
    expect([status, existsSync(dir)]).toEqual([1, false]);
    expect(stderr).toContain('give --address');
  });
});

describe('unattended', () => {
  test('takes variables and PEM keys', async () => {
    const dir = newDir();
    const env = {
      HDL_YES: '1',
      HDL_PREFIX: '0.NA/20.500.1',
      HDL_ADDRESS: '192.0.2.1',
      HDL_HTTP_PORT: '8080',
      HDL_LOG_ACCESSES: 'no',
      HDL_SERVER_KEY: readFileSync(PEM_FILE, 'utf8').replace(/\r?\n/g, '\\n'),
      HDL_ADMIN_KEY: fixture('vectors/keys/v9-dsa1024.priv.pem'),
      HDL_PASSPHRASE: 'hush',
    };
    await setUp(dir, [], { env });
    expect(configOf(dir)).toMatchObject({
      hdl_http_config: { bind_address: '0.0.0.0', bind_port: '8080', log_accesses: 'no' },
      server_config: { server_admins: ['300:0.NA/20.500.1'], auto_homed_prefixes: ['0.NA/20.500.1'] },
    });
    expect(sameKey(await keyOf(dir, 'privkey.bin', 'hush'), pemKey)).toBe(true);
    await expect(keyOf(dir, 'admpriv.bin', 'other')).rejects.toThrow('passphrase is wrong');

    const names = readdirSync(dir);
    await setUp(dir, [], { env });
    expect(readdirSync(dir)).toEqual(names);
  });

  test('makes a caching server', async () => {
    const dir = newDir();
    await setUp(dir, ['--yes', '--caching', '--address', '127.0.0.1']);
    expect(configOf(dir)).toMatchObject({ server_type: 'cache', cache_config: { this_server_id: '1' } });
    expect(existsSync(join(dir, 'admpriv.bin'))).toBe(false);
  });

  test('replaces a key only when told to, and keeps the old one', async () => {
    const { dir } = await makeServer();
    const before = snapshot(dir);
    const args = ['--yes', '--independent', '--server-key', PEM_FILE];
    const refused = await hdl(['setup-server', dir, ...args]);
    expect(refused).toMatchObject({ status: 1, stderr: expect.stringContaining('--replace-keys') });
    expect(snapshot(dir)).toEqual(before);

    await setUp(dir, [...args, '--replace-keys']);
    expect(siteOf(dir).servers[0].publicKey).toEqual(encodePublicKey(pemKey));
    expect(snapshot(dir)['privkey.bin.before_setup']).toBe(before['privkey.bin']);
  });

  test("changes a stored administrator's key only when told to", async () => {
    const { dir, port, httpPort } = await makeServer();
    const storedKeyIsOurs = () =>
      withStore(dir, async (store) =>
        store.read('12345/ADMIN').values.some(({ data }) => data.equals(read(dir, 'admpub.bin'))),
      );
    const again = ['setup-server', dir, '--yes', '--independent', '--port', port, '--http-port', httpPort];
    for (const name of ['admpriv.bin', 'admpub.bin']) rmSync(join(dir, name));
    expect(await hdl(again)).toMatchObject({ status: 1, stderr: expect.stringContaining('has another key') });
    expect(await storedKeyIsOurs()).toBe(false);
    expect(await hdl([...again, '--replace-keys'])).toMatchObject({ status: 0 });
    expect(await storedKeyIsOurs()).toBe(true);
  });

  test("keeps what it does not ask about, and an administrator's key that was taken off the server", async () => {
    const serverConfig = { case_sensitive: 'yes', allow_list_hdls: 'no', storage_type: 'sql' };
    const { dir } = await makeServer({ prefix: '678', serverConfig });
    editConfig(dir, (config) => Object.assign(config.hdl_http_config, { query_page: 'query.html' }));
    rmSync(join(dir, 'admpriv.bin'));
    const [before, config] = [snapshot(dir), configOf(dir)];
    await setUp(dir, ['--yes', '--address', '127.0.0.1']);
    expect(configOf(dir).server_config).toEqual(config.server_config);
    expect(configOf(dir).hdl_http_config).toMatchObject({ query_page: 'query.html', bind_port: '8000' });
    expect(snapshot(dir)).toMatchObject({
      'config.dct.before_setup': before['config.dct'],
      'admpub.bin': before['admpub.bin'],
      'handles.sqlite': before['handles.sqlite'],
    });

    await setUp(dir, ['--yes', '--address', '127.0.0.1', '--prefix', '9']);
    expect(configOf(dir).server_config.server_admins).toEqual(['300:678/ADMIN', '300:0.NA/9']);
  });

  test.each([
    { args: ['--port', '70000'], says: '--port: "70000" is not a number' },
    { args: ['--port', '8000'], says: '8000 is the TCP port already' },
    { args: ['--prefix', '12345/x'], says: 'is not a prefix' },
    { args: ['--address', '1.2.3'], says: 'is not an IP address' },
    { args: ['--mirror', '--caching'], says: 'only one of' },
    { args: ['--encrypt'], says: '--passphrase-file' },
    { args: ['--server-key', fixture('vectors/keys/v9-rsa2048.pub.pem')], says: 'the private one is needed' },
  ])('refuses: $says', async ({ args, says }) => {
    const dir = newDir();
    const { status, stderr } = await hdl(['setup-server', dir, '--yes', ...args]);
    expect([status, existsSync(dir)]).toEqual([2, false]);
    expect(stderr).toContain(says);
  });
});
