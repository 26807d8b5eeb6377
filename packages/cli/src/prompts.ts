import { fstatSync } from 'node:fs';
import { decodeText, HdlError, isTextFile, UsageError } from '@hdl/core';
import { readSmallFile } from '@hdl/core/node';

const MAX_ANSWER_BYTES = 65_536;
/** A pipe that nobody writes to, as some service managers leave, must not hang a command for ever. */
const PIPE_PATIENCE_MS = 30_000;
let unread: Buffer = Buffer.alloc(0);

export function isInteractive(): boolean {
  return process.stdin.isTTY === true && process.stderr.isTTY === true;
}

function nextChunk(): Promise<Buffer | undefined> {
  const { stdin } = process;
  if (stdin.readableEnded || stdin.destroyed) return Promise.resolve(undefined);
  return new Promise((resolve) => {
    const finish = (chunk?: unknown): void => {
      clearTimeout(timer);
      stdin.off('data', finish).off('end', finish).off('error', finish).pause();
      // An open pipe would otherwise keep the process alive.
      stdin.unref?.();
      resolve(Buffer.isBuffer(chunk) ? chunk : undefined);
    };
    const timer = stdin.isTTY || fstatSync(0).isFile() ? undefined : setTimeout(finish, PIPE_PATIENCE_MS);
    stdin.ref?.();
    stdin.on('data', finish).on('end', finish).on('error', finish).resume();
  });
}

/** One line of standard input as Handle.Net reads it: raw bytes, without CRs, not trimmed. Undefined at the end. */
export async function readPipedLine(): Promise<Buffer | undefined> {
  while (!unread.includes('\n')) {
    if (unread.length > MAX_ANSWER_BYTES) throw new UsageError('The answer on standard input is too long.');
    const chunk = await nextChunk();
    if (!chunk && unread.length === 0) return undefined;
    unread = Buffer.concat([unread, chunk ?? Buffer.from('\n')]);
  }
  const line = unread.subarray(0, unread.indexOf('\n'));
  unread = unread.subarray(line.length + 1);
  return Buffer.from(line.filter((byte) => byte !== 0x0d));
}

/** Standard input from where the answers to prompts ended. */
export async function* remainingInput(): AsyncGenerator<Buffer> {
  if (unread.length > 0) yield unread;
  process.stdin.ref?.();
  if (!process.stdin.readableEnded) yield* process.stdin;
}

/** Asks without echo on a terminal, and otherwise takes one piped line. */
export async function askSecret(question: string, remedy: string): Promise<Buffer> {
  if (isInteractive()) {
    const { default: inquirer } = await import('inquirer');
    const ask = inquirer.createPromptModule({ output: process.stderr });
    const { secret } = await ask<{ secret: string }>({ type: 'password', name: 'secret', message: `${question}:` });
    return Buffer.from(secret);
  }
  const line = await readPipedLine();
  if (!line)
    throw new HdlError('NO_ANSWER', `${question}: there is no terminal to ask on, and no answer was piped.`, {
      remedy,
    });
  return line;
}

/** A file that holds one secret. A byte-order mark and final line ends are an editor's, not part of the secret. */
export function readSecretFile(path: string): Buffer {
  const file = readSmallFile(path);
  if (!isTextFile(file)) return file;
  const unicode = file.includes(0) || file.toString().startsWith('\ufeff');
  const bytes = unicode ? Buffer.from(decodeText(file)) : file;
  return Buffer.from(bytes.toString('latin1').replace(/[\r\n]+$/, ''), 'latin1');
}

/** Finds the passphrase of a key file: in `--passphrase-file`, in HDL_PASSPHRASE, or by asking. */
export function passphraseAsker(flags: {
  readonly 'passphrase-file'?: string | undefined;
}): (keyFile: string) => Promise<Buffer> {
  return async (keyFile) => {
    if (flags['passphrase-file']) return readSecretFile(flags['passphrase-file']);
    if (process.env.HDL_PASSPHRASE) return Buffer.from(process.env.HDL_PASSPHRASE);
    return askSecret(`Passphrase for ${keyFile}`, 'Give it with --passphrase-file, HDL_PASSPHRASE or a pipe.');
  };
}

/** Returns only if the user agrees, by `--yes`, at the prompt or through a pipe. */
export async function confirmOrStop(question: string, yes: boolean | undefined): Promise<void> {
  if (yes) return;
  if (isInteractive()) {
    const { default: inquirer } = await import('inquirer');
    const ask = inquirer.createPromptModule({ output: process.stderr });
    const answer = await ask<{ agreed: boolean }>({
      type: 'confirm',
      name: 'agreed',
      message: question,
      default: false,
    });
    if (answer.agreed) return;
  } else {
    console.error(question);
    if (/^y(es)?$/i.test((await readPipedLine())?.toString().trim() ?? '')) return;
  }
  throw new HdlError('NOT_CONFIRMED', 'Nothing was changed.', {
    remedy: 'Add --yes to go ahead without the question.',
  });
}
