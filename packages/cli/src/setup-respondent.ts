import { decodeText, HdlError, inSource, printable } from '@hdl/core';
import type { Prompt, Respondent } from '@hdl/server/directory';
import { askSecret, isInteractive, readPipedLine } from './prompts.ts';

/** Answers set-up's questions from a terminal or a pipe, or with `yes` leaves them at their defaults. */
export function setupRespondent(yes: boolean): Respondent {
  const interactive = isInteractive();
  const attended = interactive ? 'terminal' : 'pipe';
  return {
    mode: yes ? 'defaults' : attended,
    ask: interactive ? askOnTerminal : askThroughPipe,
    askSecret: (message) => askSecret(message, 'Nothing was written. Give --passphrase-file or --no-encrypt.'),
    warn: (message) => console.error(`Warning: ${printable(message)}`),
  };
}

async function askOnTerminal({ message, fallback, choices }: Prompt): Promise<string> {
  const { default: inquirer } = await import('inquirer');
  const ask = inquirer.createPromptModule({ output: process.stderr });
  const menu = Object.entries(choices ?? {}).map(([value, name]) => ({ value, name }));
  const { answer } = await ask<{ answer: string }>(
    choices
      ? { type: 'select', name: 'answer', message, choices: menu }
      : { type: 'input', name: 'answer', message, default: fallback },
  );
  return answer;
}

async function askThroughPipe({ message, fallback, option }: Prompt): Promise<string> {
  console.error(printable(fallback ? `${message} (${fallback})` : message));
  const line = await readPipedLine();
  if (line) return inSource('Standard input', () => decodeText(line));
  throw new HdlError('NO_ANSWER', 'There is no terminal to ask on, and no answer to that question was piped.', {
    remedy: `Nothing was written. Pipe one line for each question, give --${option}, or take the defaults with --yes.`,
  });
}
