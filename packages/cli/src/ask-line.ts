import { decodeText, HdlError, inSource, printable } from '@hdl/core';
import { isInteractive, readPipedLine } from './prompts.ts';

/** Asks on a terminal, and otherwise takes one piped line. `fallback` is only shown: an empty answer may come back. */
export async function askLine(message: string, remedy: string, fallback?: string): Promise<string> {
  if (isInteractive()) return (await import('./questions.ts')).askParsed(message, String, fallback);
  console.error(printable(fallback ? `${message} (${fallback})` : message));
  const line = await readPipedLine();
  if (line) return inSource('Standard input', () => decodeText(line));
  throw new HdlError('NO_ANSWER', 'There is no terminal to ask on, and no answer to that question was piped.', {
    remedy,
  });
}
