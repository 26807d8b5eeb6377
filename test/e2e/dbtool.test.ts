import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { exportOf, recordLine, storeLines } from '../support/exports.ts';
import { binary, editConfig, hdl, launch, scratchFolder } from '../support/hdl.ts';
import { emptyDirectory, makeServer, runningServer } from '../support/servers.ts';
import { isSound, namesIn, storedIn } from '../support/stores.ts';

const ADMIN = '100 HS_ADMIN 86400 1110 ADMIN 300:111111111111:12345/ADMIN';
const BATCH = `AUTHENTICATE SECKEY:300:12345/nobody
unused

CREATE 12345/Grüße
${ADMIN}
1 URL 86400 1110 UTF8 https://example.org/1
2 NOTE 60 1110 UTF8 temporary

ADD 12345/grüße
300 HS_SECKEY 86400 1100 UTF8 hush

MODIFY 12345/Grüße
1 URL 86400 1110 UTF8 https://example.org/2

REMOVE 2:12345/Grüße
CREATE 12345/brief
${ADMIN}

DELETE 12345/brief
HOME 127.0.0.1:1:TCP
0.NA/678
`;

const scratch = (name) => join(scratchFolder(), name);
const lines = async (args, options?) => (await hdl(args, options)).stdout.split('\n').slice(0, -1);

describe('beside a running server', () => {
  let server;
  let loaded;
  const served = async (handle) => (await fetch(`${server.url}/api/handles/${handle}`)).json();
  beforeAll(async () => {
    server = await runningServer();
    loaded = await hdl(['dbtool', 'load', server.dir, '-'], { input: BATCH });
  });

  test('load carries out every operation in order, and the server serves the result', async () => {
    expect(loaded).toMatchObject({ status: 0, stderr: '' });
    expect(loaded.stdout).toMatch(
      /^==>SUCCESS\[4\]: create:12345\/Grüße\n(==>SUCCESS.*\n){6}Successes\/Total Entries: 7\/7\n$/,
    );
    const { values } = await served('12345/Grüße');
    expect(values.map(({ index }) => index)).toEqual([1, 100]);
    expect(values[0].data.value).toBe('https://example.org/2');
    expect((await served('678/none')).responseCode).toBe(100);
  });

  test('load reports each failure by line, and goes on', async () => {
    const input = `CREATE 12345/ADMIN\n${ADMIN}\n\nCREATE 12345/bad\n1 URL x\n\nDELETE 12345/none\nCREATE 999/a\n${ADMIN}\n\nDELETE 999/a\n`;
    const { status, stdout, stderr } = await hdl(['dbtool', 'load', server.dir, '-'], { input });
    expect(status).toBe(1);
    expect(stdout).toMatch(
      /^==>FAILURE\[1\].*Error\(101\).*\n==>INVALID\[5\].*\n==>FAILURE\[7\].*Error\(100\).*\n==>SUCCESS\[8\]/,
    );
    expect(stderr).toContain('0.NA/999 is not homed');
  });

  test('dblist lists handles, prefixes and values', async () => {
    expect(await lines(['dblist'], { cwd: server.dir })).toEqual(['12345/ADMIN', '12345/Grüße']);
    expect(await lines(['dblist', server.dir, '-p'])).toEqual(['0.NA/12345', '0.NA/678']);
    const [, record] = (await hdl(['dblist', server.dir, '-v'])).stdout.split('\n\n');
    expect(JSON.parse(record.replace('12345/Grüße\n', '')).at(-1)).toMatchObject({ data: { value: 'hush' } });
    expect(JSON.parse((await hdl(['dblist', server.dir, '--json'])).stdout).summary).toEqual({ count: 2 });
  });

  test("dbresolve prints Handle.Net's lines", async () => {
    const { status, stdout } = await hdl(['dbresolve', server.dir], { input: '12345/GRüßE\r\n12345/none\n' });
    expect(stdout).toMatch(
      /^12345\/GRüßE\n.*\n.*"0FFF0000000B.*\n index=300 type=HS_SECKEY rw-- ttl=0\/86400 timestamp=[\dT:-]{19}Z "hush"\n\n12345\/none\nnull\n$/,
    );
    expect(status).toBe(1);
    expect((await hdl(['dbresolve', server.dir, '12345/ADMIN'])).status).toBe(0);
  });

  test('dbremove takes effect at once, and fails for a handle that is not there', async () => {
    await storeLines(server.dir, recordLine('12345/gone', 'https://example.org/'));
    expect((await served('12345/gone')).responseCode).toBe(1);
    expect(await hdl(['dbremove', server.dir, '12345/none', '12345/GONE'])).toMatchObject({
      status: 1,
      stdout: '\nRemoving 12345/none\n\nRemoving 12345/GONE\n',
      stderr: 'Error: 12345/none does not exist.\n',
    });
    expect((await served('12345/gone')).responseCode).toBe(100);
  });

  test('home and unhome take effect at once', async () => {
    expect(await lines(['dbtool', 'home', server.dir, 'abc'])).toEqual(['0.NA/ABC is now homed.']);
    expect((await served('abc/none')).responseCode).toBe(100);
    expect((await hdl(['dbtool', 'unhome', '0.NA/abc'], { cwd: server.dir })).status).toBe(0);
    expect((await served('abc/none')).responseCode).toBe(301);
    expect((await hdl(['dbtool', 'unhome', server.dir, 'abc'])).status).toBe(1);
    expect((await hdl(['dbtool', 'home', server.dir, '12345/a'])).status).toBe(2);
  });

  test('a backup restores elsewhere, but not under the running server', async () => {
    const [backup, other] = [scratch('backup.sqlite'), emptyDirectory()];
    expect((await hdl(['dbtool', 'backup', server.dir, backup])).status).toBe(0);
    expect(await lines(['dbtool', 'check', backup])).toEqual(['The store is sound.']);
    expect((await hdl(['dbtool', 'restore', server.dir, backup, '--yes'])).stderr).toContain('already running');
    expect((await hdl(['dbtool', 'restore', other, backup])).stderr).toContain('Nothing was changed');
    expect((await hdl(['dbtool', 'restore', other, backup, '--yes'])).status).toBe(0);
    expect(await storedIn(other)).toBe(await storedIn(server.dir));
  });

  test.each(['backup', 'export'])('%s overwrites neither the store nor a key', async (command) => {
    const key = readFileSync(join(server.dir, 'privkey.bin'));
    for (const name of ['handles.sqlite', 'privkey.bin']) {
      expect((await hdl(['dbtool', command, server.dir, join(server.dir, name)])).status).toBe(1);
    }
    expect(readFileSync(join(server.dir, 'privkey.bin'))).toEqual(key);
    expect(await isSound(join(server.dir, 'handles.sqlite'))).toBe(true);
  });

  test('docheckpoint makes the server write a backup, for an administrator only', async () => {
    const backups = () => readdirSync(server.dir).filter((name) => /^handles-.*\.sqlite$/.test(name));
    const site = join(server.dir, 'siteinfo.json');
    const refused = await hdl(['docheckpoint', site, '12345/Grüße', 300, 'SECRET', 'hush']);
    expect([refused.status, refused.stderr.slice(0, 10), backups()]).toEqual([1, 'Error(400)', []]);
    const done = await hdl(['docheckpoint', site, '12345/ADMIN', 300, 'PRIVATE', join(server.dir, 'admpriv.bin')]);
    expect(done).toMatchObject({ status: 0, stdout: expect.stringContaining('Checkpointing server 0: ') });
    expect(await isSound(join(server.dir, backups()[0]))).toBe(true);
  });

  test('an export imports without loss, and again without a change', async () => {
    const [file, other] = [scratch('handles.jsonl'), emptyDirectory()];
    await hdl(['dbtool', 'export', server.dir, '-o', file]);
    expect(statSync(file).mode & 0o777).toBe(0o600);
    expect(await lines(['dbtool', 'import', other, file])).toEqual(['4 written, 0 already there, 0 failed.']);
    expect(await exportOf(other)).toBe(readFileSync(file, 'utf8'));
    expect(await lines(['dbtool', 'import', other, file])).toEqual(['0 written, 4 already there, 0 failed.']);
  });

  test('copy fills an empty store, and replaces another only when told to', async () => {
    const [file, other] = [scratch('copy.sqlite'), emptyDirectory()];
    expect(await lines(['dbtool', 'copy', server.dir, file])).toEqual(['Copied 2 handles and 2 homed prefixes.']);
    await storeLines(other, recordLine('12345/mine', 'https://example.org/'));
    const refusals = [
      [[file, other], 'not empty'],
      [[file, other, '--replace'], 'Nothing was changed'],
      [[`${file}.missing`, other, '--replace', '--yes'], 'no such store'],
      [[other, other, '--replace', '--yes'], 'overwritten'],
      [[other, server.dir, '--replace', '--yes'], 'already running'],
    ];
    for (const [args, complaint] of refusals) {
      const { status, stderr } = await hdl(['dbtool', 'copy', ...args]);
      expect([status > 0, stderr]).toEqual([true, expect.stringContaining(complaint)]);
    }
    expect(await namesIn(other)).toEqual(['12345/mine']);
    await hdl(['dbtool', 'copy', file, other, '--replace', '--yes']);
    expect(await storedIn(other)).toBe(await storedIn(server.dir));
  });
});

test('import reports bad lines by number, and replaces a record only when told to', async () => {
  const [dir, file] = [emptyDirectory(), scratch('in.jsonl')];
  const content = [
    recordLine('12345/a', 'one:'),
    '\n',
    '{"handle":\n',
    recordLine('12345/A', 'two:'),
    recordLine('12345/b', 'b:'),
  ];
  writeFileSync(file, `\ufeff${content.join('').replaceAll('\n', '\r\n')}`, 'utf16le');
  const { status, stdout, stderr } = await hdl(['dbtool', 'import', dir, file, '--json']);
  expect([status, JSON.parse(stdout)]).toEqual([1, { written: 2, unchanged: 0, failed: 2 }]);
  expect(stderr).toMatch(/in.jsonl, line 3: This is not valid JSON.*\n.*line 4: 12345\/A exists with other values/);
  expect(await storedIn(dir)).toContain('one:');
  await hdl(['dbtool', 'import', dir, file, '--overwrite']);
  expect(await storedIn(dir)).toContain('two:');
});

test('dblist finds ./svr_1, creates nothing, and names a folder that is no server directory', async () => {
  const dir = emptyDirectory();
  expect(await hdl(['dblist'], { cwd: dirname(dir) })).toMatchObject({ status: 0, stdout: '' });
  expect(existsSync(join(dir, 'handles.sqlite'))).toBe(false);
  expect(await hdl(['dblist', dirname(dir)])).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('no config.dct'),
  });
});

test('a store that does not exist is not backed up as an empty one', async () => {
  const result = await hdl(['dbtool', 'backup', emptyDirectory()]);
  expect(result).toMatchObject({ status: 1, stderr: expect.stringContaining('no such store') });
});

test('a wrong storage setting stops the tools, as it would the server', async () => {
  const dir = emptyDirectory();
  editConfig(dir, (config) => Object.assign(config.server_config, { storage_type: 'sqll' }));
  expect(await hdl(['dbtool', 'home', dir, '1'])).toMatchObject({ status: 1, stderr: expect.stringContaining('sqll') });
});

test('a closed pipe ends a listing quietly, and does not cut a load short', async () => {
  const { dir } = await makeServer();
  const input = Array.from({ length: 5000 }, (_, n) => `CREATE 12345/L${n}\n${ADMIN}\n\n`).join('');
  const intoHead = (command, options = {}) =>
    launch('bash', ['-o', 'pipefail', '-c', `"$0" "$1" ${command} | head -1`, process.execPath, binary, dir], options)
      .ended;
  expect(await intoHead('dbtool load "$2" -', { input })).toMatchObject({ status: 0, stderr: '' });
  expect(await namesIn(dir)).toHaveLength(5001);
  expect(await intoHead('dblist "$2" -v')).toMatchObject({ status: 0, stdout: '12345/ADMIN\n', stderr: '' });
});
