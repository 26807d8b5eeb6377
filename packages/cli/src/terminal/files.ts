// What the commands that turn one file into another have in common.
import { createReadStream } from 'node:fs';
import { inSource, UsageError } from '@hdl/core';
import { fileError, readSmallFile, readSmallStream, writeFileAtomically } from '@hdl/core/node';
import { Args, Flags } from '@oclif/core';
import { remainingInput } from './input.ts';

export const inputArg = Args.string({
  description: 'The file to read. Default, or -: standard input.',
  ignoreStdin: true,
});

export const outputFlag = Flags.string({
  char: 'o',
  helpValue: 'FILE',
  summary: 'The file to write. Default, or -: standard output.',
});

export const outputArg = Args.string({ description: 'The same as --output.', ignoreStdin: true });

export function chooseOutput(argument: string | undefined, flag: string | undefined): string | undefined {
  if (argument !== undefined && flag !== undefined) throw new UsageError('The output is named twice.');
  return argument ?? flag;
}

export function isFileName(path: string | undefined): path is string {
  return path !== undefined && path !== '-';
}

export function inputName(path: string | undefined): string {
  return isFileName(path) ? path : 'Standard input';
}

export async function* streamInput(path: string | undefined): AsyncGenerator<Buffer> {
  try {
    yield* isFileName(path) ? createReadStream(path) : remainingInput();
  } catch (cause) {
    throw fileError('read', inputName(path), cause);
  }
}

export async function readInput(path: string | undefined): Promise<Buffer> {
  if (isFileName(path)) return readSmallFile(path);
  if (process.stdin.isTTY) console.error('Reading standard input. End it with Ctrl-D, or name a file instead.');
  return readSmallStream(inputName(path), remainingInput());
}

/** A string is text and a buffer is binary, which a terminal is spared. */
export function writeOutput(path: string | undefined, content: Buffer | string, mode?: number): void {
  if (isFileName(path)) writeFileAtomically(path, content, mode);
  else if (!process.stdout.isTTY) process.stdout.write(content);
  else if (typeof content === 'string') console.log(content.trimEnd());
  else throw new UsageError('The result is binary.', { remedy: 'Send it to a file with -o FILE, or into a pipe.' });
}

/** The output is opened only after the whole input has been converted, so both may be the same file. */
export async function convertFile(
  input: string | undefined,
  output: string | undefined,
  convert: (file: Buffer) => Buffer | string,
): Promise<void> {
  const file = await readInput(input);
  const converted = inSource(inputName(input), () => convert(file));
  writeOutput(output, converted);
}
