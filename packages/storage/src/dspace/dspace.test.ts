import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test, vi } from 'vitest';
import { configOf } from '../../../../test/support/config.ts';
import { DSPACE_KEYS, startDspace } from '../../../../test/support/dspace.ts';
import { scratchFolder } from '../../../../test/support/hdl.ts';
import { all, open, put, urlOf } from '../../../../test/support/stores.ts';
import { parseProperties } from './settings.ts';

function configWith(file, keys = {}) {
  const dir = scratchFolder();
  writeFileSync(join(dir, 'handle-dspace-plugin.cfg'), file);
  return configOf({ ...DSPACE_KEYS, ...keys }, dir);
}
const storeOn = (sites, options?) =>
  open(configWith(sites.map(({ base }, n) => `dspace.handle.endpoint${n} = ${base}/`).join('\n')), options);

test('reads Java properties', () => {
  const text = '# a\\\r\n ! b\na=1\nb : http\\://x\\\n   /y\nc\\ d \\u00e9\\\\\n\na = 2';
  const entries = [...parseProperties(text)].map(([key, { value }]) => `${key}>${value}`);
  expect(entries).toEqual(['a>2', 'b>http://x/y', 'c d>é\\']);
});

test('a property may go on over many lines', () => {
  expect(parseProperties(`a=${'xxxxxxxx\\\n'.repeat(500_000)}y`).get('a').value.length).toBe(4_000_001);
});

test('an endpoint may hold a long run of slashes', () => {
  expect(() => configWith(`dspace.handle.endpoint1 = http://127.0.0.1${'/'.repeat(1e6)}x`)).not.toThrow();
});

test.each([
  [() => configOf(DSPACE_KEYS), /needs the file .*handle-dspace-plugin.cfg/],
  [() => configWith('# none'), /names no DSpace site/],
  [() => configWith('\ndspace.handle.endpoint1 = repo.example'), /line 2: dspace.handle.endpoint1 must be/],
  [() => configWith('', { storage_class: 'org.dspace.handle.HandlePlugin' }), /Use "org.dspace.handle.MultiRemote/],
  [() => configWith('', { storage_class: 'com.example.Own' }), /Java class com.example.Own.*storage_module/],
])('refuses a set-up that cannot work (%#)', (read, complaint) => {
  expect(read).toThrow(complaint);
});

test('asks the site that has the prefix, in the spelling that it knows', async () => {
  const sites = [await startDspace(['1/a+b c?', '1/aB', '12/x']), await startDspace(['Ab.c/low'])];
  const store = await storeOn(sites);
  for (const name of ['1/a+b c?', '1/aB']) expect(await urlOf(store, name)).toBe(`https://repo.example/handle/${name}`);
  expect(await urlOf(store, 'AB.C/LOW')).toBe('https://repo.example/handle/Ab.c/low');
  for (const name of ['1/none', '9/a', '1/../../listprefixes', '1/']) expect(await store.read(name)).toBeUndefined();
  expect(await store.homedPrefixes()).toEqual(['0.NA/1', '0.NA/12', '0.NA/AB.C']);
  expect([await all(store.names('1')), await store.count()]).toEqual([['1/a+b c?', '1/aB'], 4]);
  await expect(put(store, '1/a')).rejects.toMatchObject({ code: 'STORE_READ_ONLY' });
});

test('tells an unknown handle from a failing site', async () => {
  const site = await startDspace(['1/a']);
  const store = await storeOn([site]);
  await store.checkHealth();
  for (const body of ['null', '[]', '[null]']) {
    site.override = { status: 200, body };
    expect(await store.read('1/a')).toBeUndefined();
  }
  const failures = [
    [200, '', 'not JSON'],
    [200, '{}', 'not a list'],
    [500, '[]', 'status 500'],
    [200, ' '.repeat(2e6), 'limit'],
  ];
  for (const [status, body, complaint] of failures) {
    site.override = { status, body };
    await expect(store.read('1/a')).rejects.toThrow(complaint);
  }
});

test('picks up a site that was down at the start, and a new prefix', async () => {
  const site = await startDspace(['1/a']);
  site.override = { status: 404, body: '' };
  const warn = vi.fn();
  const store = await storeOn([site], { warn });
  await expect(store.isHomed('0.NA/1')).rejects.toThrow('handle.remote-resolver.enabled');
  await expect(store.checkHealth()).rejects.toMatchObject({ code: 'DSPACE_FAILED' });
  site.override = undefined;
  await expect.poll(() => store.isHomed('0.NA/1'), { timeout: 30_000 }).toBe(true);
  site.handles.push('2/a');
  await expect.poll(() => store.isHomed('0.NA/2'), { timeout: 30_000 }).toBe(true);
  expect(warn).toHaveBeenCalledTimes(2);
});
