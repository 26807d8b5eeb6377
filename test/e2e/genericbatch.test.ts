import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encodePrivateKeyFile } from '@hdl/core/node';
import { beforeAll, describe, expect, test } from 'vitest';
import {
  ADMIN_LINE,
  createBlock,
  manyCreates,
  recordsOf,
  resultLines,
  scratchFile,
  testSampleBatches,
} from '../support/batch.ts';
import { atEnd, binary, hdl, launchHdl, until } from '../support/hdl.ts';
import { runningServer } from '../support/servers.ts';

let server;
let records;
beforeAll(async () => {
  server = await runningServer();
  records = await recordsOf(server);
});

const run = (text, ...more) => hdl(['genericbatch', scratchFile(text), ...more, ...server.asAdmin]);

testSampleBatches(() => server);

test("writes Handle.Net's log with true line numbers, over an old log", async () => {
  const log = scratchFile('old text', 'test.log');
  const text = `${createBlock('12345/logged')}DELETE 12345/absent\nADD 12345/logged\n2 URL 1 1110 UTF8 a\n3 URL 1 111 UTF8 b\n`;
  const { status, stdout, stderr } = await run(text, log, '-verbose');
  expect([status, stdout]).toEqual([1, '']);
  expect(stderr).toMatch(/process started \.\.\..*sending HDL-TCP request.*Batch process finished\n$/s);
  expect(readFileSync(log, 'utf8').split('\n')).toEqual([
    expect.stringMatching(/^Start Time: \w{3} \w{3} \d\d \d\d:\d\d:\d\d \S+ \d{4}$/),
    '==>SUCCESS[1]: create:12345/logged',
    expect.stringContaining('==>FAILURE[5]: delete:12345/absent: Error(100): HANDLE NOT FOUND'),
    expect.stringContaining('==>INVALID[8]: error in handle value permission string'),
    'Successes/Total Entries: 1/3',
    'Batch File Lines: 8',
    expect.stringMatching(/^Finish Time: /),
    expect.stringMatching(/^This batch took \d+ seconds to complete at an average speed of [\d.]+ operations\/second$/),
    '',
  ]);
});

test('--json prints the results in place of the log', async () => {
  const { status, stdout } = await run(`${createBlock('12345/json')}DELETE 12345/absent\nFETCH x\n`, '--json');
  expect(status).toBe(1);
  expect(JSON.parse(stdout)).toEqual({
    results: [
      { line: 1, result: 'success', operation: 'create', handle: '12345/json' },
      {
        line: 5,
        result: 'failure',
        operation: 'delete',
        handle: '12345/absent',
        reason: expect.stringContaining('Error(100)'),
      },
      { line: 6, result: 'invalid', reason: expect.stringContaining('error in command line') },
    ],
    summary: { succeeded: 1, total: 2, faults: 2 },
  });
});

test("a group's deletion comes in its turn among changes that are not looked up first", async () => {
  const handles = Array.from({ length: 1000 }, (_, n) => `12345/member-owned-${n}`);
  const byGroup = '100 HS_ADMIN 1 1110 ADMIN 200:111111111111:12345/team';
  const team = `CREATE 12345/team\n${byGroup}\n200 HS_VLIST 1 1110 LIST 300:12345/member\n\n`;
  const member = 'CREATE 12345/member\n300 HS_SECKEY 1 1100 UTF8 secret\n\n';
  await run([team, member, ...handles.map((handle) => `CREATE ${handle}\n${byGroup}\n\n`)].join(''));
  const deletions = handles.toSpliced(800, 0, '12345/team').map((handle) => `DELETE ${handle}\n`);
  const { stdout, stderr } = await run(
    `AUTHENTICATE SECKEY:300:12345/member\nsecret\n${deletions.join('')}`,
    '-verbose',
  );
  expect(resultLines(stdout).map((line) => line.includes('SUCCESS'))).toEqual(deletions.map((_, n) => n <= 800));
  expect(stderr).not.toMatch(/oc=1;.* 12345\/team\)/);
});

test('each AUTHENTICATE stands alone, with or without sessions', async () => {
  const user = (secret) => `AUTHENTICATE SECKEY:300:12345/user\n${secret}\n`;
  const admin = (file) => `AUTHENTICATE PUBKEY:300:12345/ADMIN\n${file}\n`;
  const locked = scratchFile(await encodePrivateKeyFile(server.admin.key, Buffer.from('open sesame')));
  const add = (index) => `ADD 12345/user\n${index} DESC 1 1110 UTF8 x\n\n`;
  const { stdout } = await run(`CREATE 12345/user\n100 HS_ADMIN 1 1110 ADMIN\n300:000000100000:12345/user
300 HS_SECKEY 1 1100 UTF8 right\n\n${user('right')}${add(1)}DELETE 12345/user\n${user('wrong')}${add(2)}
${admin(`${locked} | open sesame`)}${add(3)}${admin(locked)}${add(4)}SESSIONSETUP\nUSESESSION:0\n\n${user('right')}${add(5)}`);
  const outcomes = resultLines(stdout).map((line) => /Error\(\d+|Not sent|SUCCESS|INVALID\[/.exec(line)[0]);
  expect(outcomes.join()).toBe('SUCCESS,SUCCESS,Error(400,Error(403,SUCCESS,INVALID[,Not sent,SUCCESS');
  expect((await records.read('12345/user')).map(({ index }) => index)).toEqual([1, 3, 5, 100, 300]);
});

test('runs each operation on standard input as soon as it has come', async () => {
  const child = spawn(process.execPath, [binary, 'genericbatch', '-', ...server.asAdmin]);
  atEnd(() => child.kill('SIGKILL'));
  let log = '';
  child.stdout.on('data', (chunk) => (log += chunk));
  child.stdin.write(createBlock('12345/piped'));
  await until(() => log.includes('==>SUCCESS[1]: create:12345/piped'));
  child.stdin.end('DELETE 12345/piped');
  expect((await once(child, 'close'))[0]).toBe(0);
  expect(log).toContain('Entries: 2/2');
});

test.each([
  ['utf16', 'sheet.txt', (text) => Buffer.from(`\ufeff${text.replaceAll(';', '\t')}`, 'utf16le'), []],
  ['latin', 'sheet.csv', (text) => Buffer.from(text, 'latin1'), ['--encoding', 'windows-1252']],
])('creates handles from a spreadsheet: %s', async (name, fileName, encode, flags) => {
  const text = `Our items;;\r\n;;\r\nHandle;URL;DESC\r\n12345/${name};https://example.org/;"Café, ""new"""\r\n;;\r\n`;
  const { status } = await hdl(['genericbatch', scratchFile(encode(text), fileName), ...flags, ...server.asAdmin]);
  expect(status).toBe(0);
  expect(await records.read(`12345/${name}`)).toMatchObject([
    { index: 1, type: 'URL' },
    { index: 2, data: Buffer.from('Café, "new"') },
    { index: 100, type: 'HS_ADMIN' },
  ]);
});

test('refuses a missing file, a log that is the batch, and resuming a pipe', async () => {
  const file = scratchFile(createBlock('12345/kept'));
  const attempt = (...args) => hdl(['genericbatch', ...args, ...server.asAdmin]);
  expect(await attempt(`${file}.absent`)).toMatchObject({ status: 1, stderr: expect.stringContaining('no such file') });
  expect(await attempt(file, file)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('overwrite the batch'),
  });
  expect(readFileSync(file, 'utf8')).toBe(createBlock('12345/kept'));
  expect(await attempt('-', '--resume')).toMatchObject({ status: 2 });
});

describe('--check', () => {
  test('lists every fault and warning, and sends nothing', async () => {
    const text = `${createBlock('12345/checked')}CREATE 12345/b\n300 HS_SECKEY 1 1110 UTF8 hush\n300 URL 1 1111 UTF8 a\n
ADD 12345/b\nx URL 1 1110 UTF8 a\n1 URL x 1110 UTF8 a\n\nAUTHENTICATE PUBKEY:300:12345/ADMIN\nabsent.bin\n
ADD 12345/b\n301 HS_PUBKEY 1 1110 FILE ${join(server.dir, 'admpriv.bin')}`;
    const { status, stdout } = await run(text, '--check');
    expect(status).toBe(1);
    expect(resultLines(stdout)).toEqual(
      [
        /WARNING\[5\]: no HS_ADMIN/,
        /WARNING\[6\]: .*publicly readable/,
        /INVALID\[7\]: index 300 is used twice/,
        /WARNING\[7\]: .*publicly writable/,
        /INVALID\[10\]: .*index string/,
        /INVALID\[11\]: .*ttl string/,
        /INVALID\[13\]: .*absent\.bin/,
        /WARNING\[17\]: .*a private key/,
        /WARNING\[17\]: .*not HS_PUBKEY data/,
      ].map((pattern) => expect.stringMatching(pattern)),
    );
    expect(await records.read('12345/checked')).toBeNull();
  });

  test('warnings alone leave the status 0', async () => {
    const { status, stdout } = await hdl(['genericbatch', '-', '--check', '--json'], {
      input: `CREATE 1/a\n${ADMIN_LINE}`,
    });
    expect(status).toBe(0);
    expect(JSON.parse(stdout)).toMatchObject({
      findings: [{ line: 1, severity: 'warning' }],
      summary: { operations: 1, faults: 0, warnings: 1 },
    });
  });
});

describe('--resume', () => {
  test('goes on after Ctrl-C, but not with a changed file or another target', async () => {
    const text = manyCreates('stopped', 4000);
    const file = scratchFile(text);
    const first = launchHdl(['genericbatch', file, ...server.asAdmin]);
    await until(() => first.output().stdout.includes('SUCCESS'));
    const stopped = await first.stop('SIGINT');
    expect(stopped).toMatchObject({ status: 1, stderr: expect.stringContaining('--resume') });

    const resume = (flags = server.asAdmin) => hdl(['genericbatch', file, '--resume', ...flags]);
    expect((await resume(['--site', server.dir])).stderr).toContain('had other options');
    appendFileSync(file, '\n');
    expect((await resume()).stderr).toContain('has changed');
    writeFileSync(file, text);
    const resumed = await resume();
    expect(resumed.status).toBe(0);
    expect(resultLines(stopped.stdout + resumed.stdout)).toHaveLength(4000);
  });
});
