import { cpSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { decodeSiteFile, encodeSite, HdlError } from '@hdl/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { editConfig, fixture, scratchFolder } from '../../../test/support/hdl.ts';
import { checkedStoreConfig, readServerDirectory } from './read.ts';

function sample(version = 'v9', editText = (text) => text.replace(/YOUR_\w+/g, '12345')) {
  const dir = scratchFolder();
  cpSync(fixture(`samples/server-${version}`), dir, { recursive: true });
  writeFileSync(join(dir, 'config.dct'), editText(readFileSync(join(dir, 'config.dct'), 'utf8')));
  return dir;
}

function readWith(edit) {
  const dir = sample();
  editConfig(dir, edit);
  return readServerDirectory(dir);
}

const withServerKeys = (keys) => readWith((config) => Object.assign(config.server_config, keys));

test.each(['v9', 'v7'])('a directory of Handle.Net %s reads without a remark', (version) => {
  const { findings, listeners, settings } = readServerDirectory(join(sample(version), 'config.dct'));
  expect(findings).toMatchObject({ problems: [], warnings: [] });
  expect(listeners.map(({ kind, port, offers }) => [kind, port, offers.admin])).toEqual([
    ['udp', 2641, false],
    ['tcp', 2641, true],
    ['http', 8000, true],
  ]);
  expect(settings).toMatchObject({
    server_admins: [{ index: 300, handle: '0.NA/12345' }],
    max_session_time: 86_400_000,
    allow_recursion: false,
    independent: false,
  });
});

test('a placeholder is a problem in server_admins, and is skipped in other lists', () => {
  const { findings, settings } = readServerDirectory(sample('v9', String));
  expect(findings.problems).toEqual([expect.stringMatching(/line 37: "server_admins" .*YOUR_PREFIX/)]);
  expect(findings.warnings).toHaveLength(2);
  expect(settings).toMatchObject({ replication_admins: [], auto_homed_prefixes: [] });
});

test('a server for a remote DSpace needs no administrator', () => {
  const storage_class = 'org.dspace.handle.MultiRemoteDSpaceRepositoryHandlePlugin';
  const dir = sample();
  writeFileSync(join(dir, 'handle-dspace-plugin.cfg'), 'dspace.handle.endpoint1 = http://127.0.0.1:1/server');
  const keys = { storage_type: 'custom', storage_class, server_admins: ['300:0.NA/YOUR_PREFIX'] };
  editConfig(dir, (config) => Object.assign(config.server_config, keys));
  const { findings } = readServerDirectory(dir);
  expect(findings).toMatchObject({ problems: [], warnings: [expect.stringContaining('YOUR_PREFIX')] });
});

test('all problems are named at once, even when one of them hides the server', () => {
  const read = () =>
    readWith((config) => {
      config.interfaces.push('hdl_tcp4', 'ftp');
      config.hdl_udp_config.bind_port = '70000';
      config.hdl_tcp_config.bind_address = '<<YOUR_IP>>';
      config.log_save_config.log_save_interval = 'Yearly';
      Object.assign(config.server_config, { this_server_id: '2', encryption_alg: 'ROT13', backup_admins: ['x:1/A'] });
      config.interface = [];
    });
  expect(read).toThrow('Did you mean "interfaces"?');
  for (const named of ['hdl_tcp4_config', '"ftp"', '70000', 'YOUR_IP', 'Yearly', 'json has 1', 'ROT13', 'x:1/A']) {
    expect(read).toThrow(named);
  }
});

test.each([
  { keys: { server_admins: ['12345/ADMIN'] }, says: 'Write "300:12345/ADMIN"' },
  {
    keys: { storage_type: 'sql', sql_settings: { sql_url: 'jdbc:mysql://a/b', sql_password: 'hush' } },
    says: 'Did you mean "sql_passwd"?',
  },
  { keys: { Case_Sensitive: 'yes' }, says: 'Did you mean "case_sensitive"?' },
  { keys: { constructor: 'yes' }, says: 'unknown setting' },
  { keys: { bind_port: '1' }, says: "It belongs in a listener's block" },
  { keys: { log_save_intervall: 'Daily' }, says: '"log_save_interval", in "log_save_config"' },
  { keys: { max_session_time: '3600' }, says: 'For 3600 seconds write 3600000' },
  { keys: { allow_recursion: 'on' }, says: 'neither yes nor no' },
])('warns: $says', ({ keys, says }) => {
  const { findings } = withServerKeys({ ...keys, comment: 'A remark.', bdbje_timeout: '0' });
  expect(findings.problems).toEqual([]);
  expect(findings.warnings).toEqual([expect.stringContaining(says)]);
  expect(findings.warnings[0]).toMatch(/config.dct, line \d+: /);
});

const ALONE = { allow_na_admins: 'no', template_ns_override: 'yes', server_admins: ['300:12345/ADMIN'] };
test.each([
  { keys: {}, independent: true },
  { keys: { allow_na_admins: 'yes' }, independent: false },
  { keys: { allow_recursion: 'yes' }, independent: false },
  { keys: { template_ns_override: 'no' }, independent: false },
  { keys: { backup_admins: ['300:0.NA/12345'] }, independent: false },
  { keys: { independent: 'no' }, independent: false },
  { keys: { independent: 'yes', allow_na_admins: 'yes' }, independent: true },
])('with $keys independent is $independent', ({ keys, independent }) => {
  expect(withServerKeys({ ...ALONE, replication_admins: [], ...keys }).settings.independent).toBe(independent);
});

test('listeners may be left out or added, and the DNS gateway is passed over', () => {
  const { listeners, findings } = readWith((config) => {
    config.interfaces = ['hdl_http', 'dns_udp'];
    config.servlet_container_config = { https_config: { bind_port: '8443' } };
  });
  expect(listeners.map(({ name, port, logAccesses }) => [name, port, logAccesses])).toEqual([
    ['hdl_http', 8000, true],
    ['hdl_https_extra', 8443, true],
  ]);
  expect(findings).toMatchObject({ problems: [], warnings: [expect.stringContaining('no DNS gateway')] });
});

test('siteinfo.bin wins over siteinfo.json, with a warning only if they differ', () => {
  const dir = sample();
  const site = decodeSiteFile(readFileSync(join(dir, 'siteinfo.json')));
  writeFileSync(join(dir, 'siteinfo.bin'), encodeSite(site));
  expect(readServerDirectory(dir).findings.warnings).toEqual([]);
  writeFileSync(join(dir, 'siteinfo.bin'), encodeSite({ ...site, serial: 9 }));
  expect(readServerDirectory(dir)).toMatchObject({
    site: { serial: 9 },
    findings: { warnings: [expect.stringContaining('differ')] },
  });
});

test.each([
  { file: 'config.dct', says: 'is not a server directory' },
  { file: 'siteinfo.json', says: /siteinfo.json: there is no such file/ },
])('a missing $file is named', ({ file, says }) => {
  const dir = sample();
  rmSync(join(dir, file));
  expect(() => readServerDirectory(dir)).toThrow(says);
});

test('a value of any shape gives a result or an HdlError', () => {
  const dir = sample();
  const original = readFileSync(join(dir, 'config.dct'));
  const value = fc.constantFrom('', 'x', '-1', [], ['x'], [['x']], [{}], {}, { connectors: ['x'] });
  const key = fc.constantFrom(
    ...['interfaces', 'server_type', 'server_config', 'hdl_tcp_config', 'servlet_container_config', 'bind_port'],
    ...['this_server_id', 'server_admins', 'auto_homed_prefixes', 'bind_address', 'virtual_hosts', 'sql_settings'],
  );
  const block = fc.constantFrom('', 'server_config', 'hdl_http_config');
  fc.assert(
    fc.property(block, key, value, (block, key, value) => {
      writeFileSync(join(dir, 'config.dct'), original);
      editConfig(dir, (config) => Object.assign(config[block] ?? config, { [key]: value }));
      try {
        readServerDirectory(dir);
      } catch (error) {
        expect(error).toBeInstanceOf(HdlError);
      }
    }),
    { numRuns: 300 },
  );
});

test.each([
  { keys: { http_config: { max_request_bytes: 'lots' } }, says: '"max_request_bytes" is "lots"' },
  { keys: { http_config: { metrics_addresses: ['localhost'] } }, says: 'no address or range' },
  { keys: { http_config: { headers: { 'Content-Length': '1' } } }, says: 'cannot be sent as an HTTP header' },
  { keys: { http_config: { country_database: 'absent.mmdb' } }, says: 'must name an .mmdb file' },
  { keys: { extensions: { mine: { module: 'absent.js' } } }, says: 'There is no file' },
  { keys: { txnlog_num_days_to_keep: 'a week' }, says: 'must be a whole number' },
  {
    keys: { storage_type: 'sql', sql_settings: { sql_url: 'jdbc:mysql://a/b', sql_timeout: '1' } },
    says: 'sql_timeout',
  },
  { keys: { auto_homed_prefixes: ['12345/x'] }, says: 'not a prefix' },
])('reading the directory is enough to find: $says', ({ keys, says }) => {
  expect(withServerKeys(keys).findings.problems).toEqual([expect.stringContaining(says)]);
});

test('keys that are not in use cannot stop the server', () => {
  const { findings } = readWith((config) => {
    config.hdl_udp_config.max_idle_time = 'long';
    config.hdl_http9_config = { bind_port: 'none' };
    config.cache_config = 'off';
    Object.assign(config.server_config, {
      replication_interval: 'hourly',
      sql_settings: { sql_url: 'jdbc:oracle:thin:@a:1521:db' },
    });
  });
  expect(findings.problems).toEqual([]);
});

test('a tool that only opens the store is stopped by the storage settings alone', () => {
  expect(checkedStoreConfig(withServerKeys({ http_config: { max_request_bytes: 'lots' } })).kind).toBe('sqlite');
  expect(() => checkedStoreConfig(withServerKeys({ storage_type: 'tape' }))).toThrow('"storage_type" is "tape"');
});
