// Questions for a terminal. They are drawn on standard error, so that results can still be redirected.
import { HdlError } from '@hdl/core';
import inquirer from 'inquirer';

const prompt = inquirer.createPromptModule({ output: process.stderr });

export interface Choice<T> {
  readonly name: string;
  readonly value: T;
  readonly checked?: boolean;
}

async function ask<T>(question: object): Promise<T> {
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
