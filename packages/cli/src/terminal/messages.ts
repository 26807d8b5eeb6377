import { existsSync, realpathSync } from 'node:fs';
import { delimiter, join } from 'node:path';
import { printable } from '@hdl/core';

/** To standard error. The text may be other people's. */
export function say(line: string): void {
  console.error(printable(line));
}

export function warn(message: string): void {
  say(`Warning: ${message}`);
}

/** A call of this program that can be pasted into another terminal, where npm has not added to the PATH. */
export function commandLine(...words: string[]): string {
  const self = realpathSync(process.argv[1] ?? '');
  const installed = (process.env.PATH ?? '')
    .split(delimiter)
    .filter((folder) => !folder.includes('node_modules'))
    .some((folder) => existsSync(join(folder, 'hdl')) && realpathSync(join(folder, 'hdl')) === self);
  return [...(installed ? ['hdl'] : ['node', self]), ...words].map(quoted).join(' ');
}

export function quoted(word: string): string {
  return /^[\w./:@=-]+$/.test(word) ? word : `'${word.replaceAll("'", "'\\''")}'`;
}
