import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { binary, hdl, launch, projectRoot, scratchFolder } from '../support/hdl.ts';

const { bin } = JSON.parse(readFileSync(join(projectRoot, 'package.json'), 'utf8'));

test.each([
  ['sever', 'hdl server'],
  ['batch', 'hdl genericbatch'],
  ['backup', 'hdl dbtool backup'],
  ['hdl-dblist', 'hdl dblist'],
])('for %s it suggests %s', async (typed, suggestion) => {
  const result = await hdl([typed, 'svr_1']);
  expect(result).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(`Did you mean "${suggestion}"?`),
  });
});

test('it suggests a subcommand too', async () => {
  const result = await hdl(['dbtool', 'bakup', 'svr_1'], { cwd: scratchFolder() });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('Did you mean "hdl dbtool backup"?') });
});

test('a word like no command gets no suggestion', async () => {
  expect((await hdl(['zzzzzzzz'])).stderr).toBe(
    'Error: "zzzzzzzz" is not an hdl command.\n"hdl --help" lists the commands.\n',
  );
});

test('an unknown option with one dash is not taken for a short one with a value', async () => {
  const result = await hdl(['convert-dct', '-outfile'], { input: '{ }', cwd: scratchFolder() });
  expect(result).toMatchObject({ status: 2, stderr: expect.stringContaining('--outfile') });
});

test('a Java-only script fails, and it and the help name its replacement', async () => {
  const pointer = expect.stringContaining('hdl dbtool restore');
  expect(await launch(join(projectRoot, bin['hdl-recoverjdb']), ['svr_1']).ended).toMatchObject({
    status: 2,
    stderr: pointer,
  });
  expect(await hdl(['help', 'recoverjdb'])).toMatchObject({ status: 0, stdout: pointer });
});

test('a launcher passes on its arguments and its input', async () => {
  const { stdout } = await launch(join(projectRoot, bin['hdl-convert-dct']), ['-o', '-'], { input: '{ a = b }' }).ended;
  expect(JSON.parse(stdout)).toEqual({ a: 'b' });
});

test('every launcher names a command or a Java-only script', async () => {
  const help = (await hdl(['--help'])).stdout;
  const words = new Set(help.slice(help.indexOf('DESCRIPTION')).match(/(?<=^ {2}|[(,]\s*)[\w-]+/gm));
  const names = Object.keys(bin).filter((name) => name !== 'hdl');
  expect(names.filter((name) => !words.has(name.replace('hdl-', '')))).toEqual([]);
});

test('bash completes commands, subcommands and options, and falls back to files', async () => {
  const script = `
    eval "$("$NODE" "$HDL" autocomplete script bash)"
    for line in 'hdl dbre' 'hdl dbtool ba' 'hdl convert-key --cr'; do
      COMP_WORDS=($line) COMP_CWORD=$((\${#COMP_WORDS[@]} - 1))
      _hdl_autocomplete
      echo "\${COMPREPLY[*]}"
    done
    complete -p hdl`;
  const env = { NODE: process.execPath, HDL: binary, XDG_CACHE_HOME: scratchFolder() };
  const { stdout } = await launch('bash', ['-c', script], { env }).ended;
  expect(stdout).toBe('dbremove dbresolve\nbackup\n--crypt\ncomplete -o default -F _hdl_autocomplete hdl\n');
  expect((await hdl(['autocomplete', 'zsh'], { env })).stdout).toContain('.zshrc');
  expect((await hdl(['autocomplete', 'csh'], { env })).status).toBe(2);
});
