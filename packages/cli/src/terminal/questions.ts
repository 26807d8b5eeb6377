// Every question to the user. On a terminal it is drawn on standard error, so that results can still be redirected.
// Without one, those that Handle.Net's tools ask too take one piped line each.
import { decodeText, HdlError, inSource, printable, UsageError } from '@hdl/core';
import { isInteractive, readPipedLine } from './input.ts';
import { say, warn } from './messages.ts';

export interface Choice<T> {
  readonly name: string;
  readonly value: T;
  readonly checked?: boolean;
}

async function ask<T>(question: object): Promise<T> {
  const { default: inquirer } = await import('inquirer');
  const prompt = inquirer.createPromptModule({ output: process.stderr });
  try {
    return (await prompt({ ...question, name: 'answer' } as Parameters<typeof prompt>[0] & object)).answer;
  } catch (cause) {
    if (cause instanceof Error && cause.name === 'ExitPromptError') throw new Error('Interrupted.', { cause });
    throw cause;
  }
}

export function choose<T>(message: string, choices: readonly Choice<T>[]): Promise<T> {
  return ask({ type: 'select', message, choices, pageSize: 14, loop: false });
}

export function chooseSeveral<T>(message: string, choices: readonly Choice<T>[]): Promise<T[]> {
  return ask({ type: 'checkbox', message, choices, pageSize: 14, loop: false });
}

export function confirm(message: string, fallback = false): Promise<boolean> {
  return ask({ type: 'confirm', message, default: fallback });
}

/** Asks until `parse` accepts the answer; its complaint is shown under the question. */
export async function askParsed<T>(
  message: string,
  parse: (text: string) => T | Promise<T>,
  fallback?: string,
): Promise<T> {
  let parsed: T | undefined;
  const validate = async (text: string): Promise<string | true> => {
    try {
      parsed = await parse(text);
      return true;
    } catch (error) {
      if (error instanceof HdlError) return [error.message, error.remedy].join(' ').trim();
      throw error;
    }
  };
  await ask({ type: 'input', message: `${message}:`, default: fallback, validate });
  return parsed as T;
}

async function pipedAnswer(remedy: string, complaint: string): Promise<Buffer> {
  const line = await readPipedLine();
  if (line) return line;
  throw new HdlError('NO_ANSWER', complaint, { remedy });
}

/** `fallback` is only shown: an empty answer may come back. */
export async function askLine(message: string, remedy: string, fallback?: string): Promise<string> {
  if (isInteractive()) return askParsed(message, String, fallback);
  say(fallback ? `${message} (${fallback})` : message);
  const line = await pipedAnswer(remedy, 'There is no terminal to ask on, and no answer to that question was piped.');
  return inSource('Standard input', () => decodeText(line));
}

/** Without echo. */
export async function askSecret(question: string, remedy: string): Promise<Buffer> {
  if (isInteractive()) return Buffer.from(await ask<string>({ type: 'password', message: `${question}:` }));
  return pipedAnswer(remedy, `${question}: there is no terminal to ask on, and no answer was piped.`);
}

/** Repeats until both answers agree. */
export async function askTwice(question: string, remedy: string): Promise<Buffer> {
  for (;;) {
    const secret = await askSecret(question, remedy);
    if (secret.equals(await askSecret(`${question}, again`, remedy))) {
      if (secret.length === 0) warn('an empty answer protects nothing.');
      return secret;
    }
    console.error('The two answers differ.');
  }
}

/** An empty answer means yes. */
export async function askYesOrNo(question: string, remedy: string): Promise<boolean> {
  if (isInteractive()) return confirm(question, true);
  say(`${question} (y/n) [y]`);
  const answer = (await pipedAnswer(remedy, 'There is no terminal to ask on, and no answer was piped.'))
    .toString()
    .trim();
  if (!/^(y|yes|n|no|)$/i.test(answer)) throw new UsageError('The answer must be y or n.', { remedy });
  return !/^n/i.test(answer);
}

/** A pipe answers with an item's number. Gives nothing at its end. */
export async function askMenu<Item extends { readonly number: string; readonly name: string }>(
  question: string,
  items: readonly Item[],
): Promise<Item | undefined> {
  if (isInteractive())
    return choose(
      question,
      items.map((item) => ({ name: item.name, value: item })),
    );
  for (const { number, name } of items) say(`  ${number}  ${name}`);
  let answer: string | undefined;
  do answer = (await readPipedLine())?.toString().trim();
  while (answer === '');
  const item = items.find(({ number }) => number === answer);
  // It is not repeated, because it may be a passphrase that came a line early.
  if (answer && !item) throw new UsageError('The answer is not one of the numbers of the menu.');
  return item;
}

/** Returns only if the user agrees, by `--yes`, at the prompt or through a pipe. */
export async function confirmOrStop(question: string, yes: boolean | undefined): Promise<void> {
  if (yes) return;
  if (!isInteractive()) say(question);
  const agreed = isInteractive()
    ? await confirm(printable(question))
    : /^y(es)?$/i.test((await readPipedLine())?.toString().trim() ?? '');
  if (!agreed)
    throw new HdlError('NOT_CONFIRMED', 'Nothing was changed.', {
      remedy: 'Add --yes to go ahead without the question.',
    });
}
