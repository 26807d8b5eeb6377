// What a newcomer types in the folder that holds ./svr_1. The root of the tests' home is a closed port.
import { renameSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { hdl } from '../support/hdl.ts';
import { configure, makeServer, startServer } from '../support/servers.ts';
import { change, withStore } from '../support/stores.ts';

const NOTICE = /Using the independent service in .*svr_1 for the prefix/g;
let cwd, dir;

beforeAll(async () => {
  const made = await makeServer();
  cwd = dirname(made.dir);
  dir = join(cwd, 'svr_1');
  renameSync(made.dir, dir);
  await withStore(dir, (store) => change(store, 'home', '0.NA/777'));
  await startServer(dir);
});

test('a batch reaches the independent service beside it, for each prefix that is homed there', async () => {
  const blocks = ['12345/a', '12345/b', '777/c'].map((handle) => `CREATE ${handle}\n1 URL 86400 1110 UTF8 x\n`);
  writeFileSync(
    join(cwd, 'file.txt'),
    ['AUTHENTICATE PUBKEY:300:12345/ADMIN\nsvr_1/admpriv.bin\n', ...blocks].join('\n'),
  );
  const { status, stderr } = await hdl(['genericbatch', 'file.txt'], { cwd });
  expect([status, stderr.match(NOTICE).length]).toEqual([0, 2]);
  expect((await hdl(['dblist'], { cwd })).stdout).toBe('12345/a\n12345/ADMIN\n12345/b\n777/c\n');
  const listed = await hdl(['list', '777', '--id', '300:12345/ADMIN', '--key', 'svr_1/admpriv.bin'], { cwd });
  expect(listed.stdout).toBe('777/c\n');
});

test.each([
  { what: 'another prefix', handle: '999/x', independent: 'yes' },
  { what: 'a service that is not independent', handle: '12345/ADMIN', independent: 'no' },
])('$what is still looked up at the root', async ({ handle, independent }) => {
  configure({ dir }, { independent });
  const { status, stderr } = await hdl(['qresolver', handle], { cwd });
  expect([status, stderr.match(NOTICE)]).toEqual([1, null]);
  expect(stderr).toContain('127.0.0.1:1');
});
