import { HdlError } from '@hdl/core';
import { ResponseError } from './errors.ts';

/** Every failure of the library, but for an abort, which rejects with its signal's reason. */
export class HandleError extends Error {
  override readonly name = 'HandleError';
  /** Stable across releases, unlike the message. It is `REFUSED` if a server said no. */
  readonly code: string;
  /** The server's code, such as 100 for a handle that does not exist. */
  readonly responseCode: number | undefined;

  constructor(code: string, message: string, details: { responseCode?: number | undefined; cause?: unknown } = {}) {
    super(message, details);
    this.code = code;
    this.responseCode = details.responseCode;
  }
}

/** Keeps the internal error classes out of the public surface. */
export function reportErrors(error: unknown): never {
  if (!(error instanceof HdlError)) throw error;
  const responseCode = error instanceof ResponseError ? error.responseCode : undefined;
  const message = error.remedy ? `${error.message} ${error.remedy}` : error.message;
  throw new HandleError(error.code, message, {
    responseCode,
    ...(error.cause !== undefined && { cause: error.cause }),
  });
}
