// Standard input, which the answers to questions and a piped file share.
import { fstatSync } from 'node:fs';
import { UsageError } from '@hdl/core';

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
