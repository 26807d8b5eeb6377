import type { ErrorCode } from './error-codes.ts';
export interface HdlErrorOptions extends ErrorOptions {
  /** What the user can do about it. */
  readonly remedy?: string | undefined;
}

/** A failure that a user can understand and fix. Any other error is a bug. */
export class HdlError extends Error {
  /** Stable across releases, unlike the message. */
  readonly code: ErrorCode;
  readonly remedy: string | undefined;

  constructor(code: ErrorCode, message: string, options: HdlErrorOptions = {}) {
    super(message, options);
    this.name = 'HdlError';
    this.code = code;
    this.remedy = options.remedy;
  }
}

/** Bytes or text that do not have the form they should. */
export class MalformedError extends HdlError {
  constructor(message: string, options?: HdlErrorOptions) {
    super('MALFORMED', message, options);
  }
}

/** A command was called wrongly: exit status 2. */
export class UsageError extends HdlError {
  constructor(message: string, options?: HdlErrorOptions) {
    super('USAGE', message, options);
  }
}

export function messageOf(error: unknown): string {
  if (error instanceof AggregateError && !error.message) return error.errors.map(messageOf).join('; ');
  return error instanceof Error ? error.message : String(error);
}

export function hasCode(error: unknown, code: ErrorCode): boolean {
  return error instanceof HdlError && error.code === code;
}

/** The `code` of any error, such as the system's `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return error instanceof Error && 'code' in error ? String(error.code) : undefined;
}

/** Runs a parser and puts `source`, such as a file name, in front of its complaint. */
export function inSource<T>(source: string, parse: () => T): T {
  try {
    return parse();
  } catch (error) {
    if (!(error instanceof HdlError)) throw error;
    error.message = `${source}: ${error.message}`;
    throw error;
  }
}

export interface ErrorLog {
  info(message: string): void;
  warn(message: string): void;
  /** A cause that is no `HdlError` is a bug, and is logged with its stack. */
  error(message: string, cause?: unknown): void;
}
