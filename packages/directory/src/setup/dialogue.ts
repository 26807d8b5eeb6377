import { HdlError, UsageError } from '@hdl/core';

export interface Prompt {
  readonly message: string;
  /** What an empty answer means. */
  readonly fallback?: string | undefined;
  /** Answers with their descriptions, for a menu. */
  readonly choices?: Readonly<Record<string, string>> | undefined;
  /** The option that answers it in advance. */
  readonly option: string;
}

/** Where answers come from, and where remarks go. */
export interface Respondent {
  /** `pipe` gets exactly Handle.Net's questions, in its order. `defaults` is never asked anything. */
  readonly mode: 'terminal' | 'pipe' | 'defaults';
  ask(prompt: Prompt): Promise<string>;
  askSecret(message: string): Promise<Buffer>;
  warn(message: string): void;
}

export interface Question<T> extends Prompt {
  /** Throws an `HdlError` for an answer that will not do. */
  parse(answer: string): T | Promise<T>;
}

/** Takes each answer from the options if it is there, and otherwise asks until it gets a good one. */
export class Dialogue {
  readonly respondent: Respondent;
  private readonly options: Readonly<Record<string, unknown>>;

  constructor(respondent: Respondent, options: object) {
    this.respondent = respondent;
    this.options = { ...options };
  }

  isGiven(option: string): boolean {
    return this.options[option] !== undefined;
  }

  async answer<T>(question: Question<T>): Promise<T> {
    if (this.isGiven(question.option) || this.respondent.mode === 'defaults') return this.answerUnasked(question);
    for (;;) {
      const answer = (await this.respondent.ask(question)).trim() || (question.fallback ?? '');
      try {
        return await question.parse(answer);
      } catch (error) {
        if (!(error instanceof HdlError)) throw error;
        this.respondent.warn(error.message);
      }
    }
  }

  /** For what is never asked, or not in this mode. */
  async answerUnasked<T>({ option, fallback, parse }: Omit<Question<T>, 'message'>): Promise<T> {
    const given = this.options[option];
    const answer = typeof given === 'boolean' ? (given ? 'y' : 'n') : String(given ?? '').trim();
    try {
      return await parse(answer || (fallback ?? ''));
    } catch (cause) {
      if (!(cause instanceof HdlError)) throw cause;
      const options = { cause, remedy: cause.remedy };
      const message = `--${option}: ${cause.message}`;
      throw cause instanceof UsageError ? new UsageError(message, options) : new HdlError(cause.code, message, options);
    }
  }

  yesOrNo(option: string, message: string, fallback: boolean): Promise<boolean> {
    return this.answer({ option, message: `${message} [y/n]`, fallback: fallback ? 'y' : 'n', parse: parseYesOrNo });
  }
}

function parseYesOrNo(answer: string): boolean {
  if (!/^(y|yes|n|no)$/i.test(answer)) throw new UsageError('Answer y or n.');
  return /^y/i.test(answer);
}
