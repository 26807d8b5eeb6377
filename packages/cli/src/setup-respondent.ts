import { printable } from '@hdl/core';
import type { Prompt, Respondent } from '@hdl/directory';
import { askLine } from './ask-line.ts';
import { askSecret, isInteractive } from './prompts.ts';

/** Answers set-up's questions from a terminal or a pipe, or with `yes` leaves them at their defaults. */
export function setupRespondent(yes: boolean): Respondent {
  const attended = isInteractive() ? 'terminal' : 'pipe';
  return {
    mode: yes ? 'defaults' : attended,
    ask,
    askSecret: (message) => askSecret(message, 'Nothing was written. Give --passphrase-file or --no-encrypt.'),
    warn: (message) => console.error(`Warning: ${printable(message)}`),
  };
}

async function ask({ message, fallback, choices, option }: Prompt): Promise<string> {
  const remedy = `Nothing was written. Pipe one line for each question, give --${option}, or take the defaults with --yes.`;
  if (!choices) return askLine(message, remedy, fallback);
  const { choose } = await import('./questions.ts');
  return choose(
    message,
    Object.entries(choices).map(([value, name]) => ({ value, name })),
  );
}
