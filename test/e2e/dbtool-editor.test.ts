// Drives the editor through a pseudo-terminal, which util-linux's `script` provides.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { stripVTControlCharacters } from 'node:util';
import { describe, expect, test } from 'vitest';
import { recordLine, storeLines } from '../support/exports.ts';
import { atEnd, binary, editConfig, hdl, until } from '../support/hdl.ts';
import { lacks } from '../support/needs.js';
import { makeServer, startServer } from '../support/servers.ts';
import { storedIn } from '../support/stores.ts';

const DOWN = '\x1b[B';

function openEditor(dir) {
  const command = `stty cols 120 rows 50; exec '${process.execPath}' '${binary}' dbtool '${dir}'`;
  const terminal = spawn('script', ['-qec', command, '/dev/null'], { env: { ...process.env, TERM: 'xterm' } });
  const ended = once(terminal, 'close');
  atEnd(() => terminal.kill('SIGKILL'));
  let [screen, seen] = ['', 0];
  terminal.stdout.setEncoding('utf8').on('data', (text) => {
    screen += stripVTControlCharacters(text);
  });

  async function see(text) {
    await until(() => screen.includes(text, seen), `"${text}"`, 30_000).catch(() =>
      expect(screen.slice(seen)).toContain(text),
    );
    seen = screen.indexOf(text, seen) + text.length;
  }
  async function answer(question, text = '') {
    await see(`? ${question}`);
    terminal.stdin.write(`${text}\r`);
    await see(`✔ ${question}`);
  }
  const pick = (question, position) => answer(question, DOWN.repeat(position));
  return { see, answer, pick, ended, screen: () => screen };
}

test('without a terminal the editor points to the other commands', async () => {
  expect(await hdl(['dbtool'])).toMatchObject({ status: 2, stderr: expect.stringContaining('dbtool load') });
});

describe.skipIf(lacks('script'))('the editor', () => {
  test('gives an independent service its prefix and first administrator, as chapter 10.2 of the manual does', async () => {
    const { dir } = await makeServer();
    const { see, answer, pick, ended, screen } = openEditor(dir);
    await pick('What next?', 5);
    await answer('Prefix', '0.NA/1234');
    await pick('What next?', 1);
    await answer('New handle', '1234/ADMIN');
    await pick('1234/ADMIN', 0);
    await pick('Type', 3);
    await answer('Index');
    await answer('Secret key:', 'sesame');
    await answer('Secret key, again', 'sesame');
    await pick('1234/ADMIN', 3);
    await see('Saved 1234/ADMIN');
    await pick('What next?', 7);
    expect(await ended).toEqual([0, null]);
    expect(screen()).not.toContain('sesame');

    editConfig(dir, (config) => Object.assign(config.server_config, { server_admins: ['300:1234/ADMIN'] }));
    await startServer(dir);
    const input = 'AUTHENTICATE SECKEY:300:1234/ADMIN\nsesame\n\nCREATE 1234/first\n1 URL 60 1110 UTF8 x:\n';
    expect((await hdl(['genericbatch', '-', '--site', dir], { input })).stdout).toContain('==>SUCCESS[4]');
  });

  test("does not save over someone else's change", async () => {
    const { dir } = await makeServer();
    await storeLines(dir, recordLine('12345/a', 'first:'));
    const { see, answer, pick } = openEditor(dir);
    await pick('What next?', 2);
    await answer('Handle', '12345/A');
    await pick('12345/a', 1);
    await pick('Which value?', 0);
    await pick('Change what?', 0);
    await answer('Data', 'mine:');
    await storeLines(dir, recordLine('12345/a', 'theirs:'));
    await pick('12345/a', 3);
    await see('Nothing was saved. Someone else has changed this handle');
    expect(await storedIn(dir)).toContain('theirs:');
  });
});
