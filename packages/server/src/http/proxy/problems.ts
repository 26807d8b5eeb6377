import { type Namespace, ResponseCode } from '@hdl/core';
import { statusOf } from '../api/answers.ts';

export interface Problem {
  readonly status: number;
  /** The Handle response code. */
  readonly code: number;
  /** Custom pages test for these exact words. */
  readonly error: string;
  readonly explanation: string;
  readonly handle?: string;
  readonly namespace?: Namespace | undefined;
}

const { handleNotFound, valuesNotFound, notResponsible, protocolError } = ResponseCode;

export const INACTIVE_PREFIX: Problem = {
  status: 404,
  code: handleNotFound,
  error: 'Inactive Namespace',
  explanation: 'The prefix of this handle is no longer maintained, and its handles have been removed.',
};

export const ALIAS_CHAIN_TOO_LONG: Problem = {
  status: 404,
  code: handleNotFound,
  error: 'Alias chain too long',
  explanation: 'This handle is one of a chain of aliases that is too long, or that goes in a circle.',
};

export function badRequest(status: number, explanation: string): Problem {
  return { status, code: protocolError, error: 'Bad Request', explanation };
}

export function problemFor(code: number): Problem {
  const failure = (status: number, explanation: string): Problem => ({
    status,
    code,
    error: 'Resolution Error',
    explanation,
  });
  switch (code) {
    case handleNotFound:
      return { status: 404, code, error: 'Not Found', explanation: 'There is no handle of this name.' };
    case valuesNotFound:
      return {
        status: 200,
        code,
        error: 'No Values Found',
        explanation: 'This handle exists, but has no public values of the kind asked for.',
      };
    case notResponsible:
      return failure(404, 'This server does not hold handles with this prefix.');
    default:
      return failure(
        statusOf(code),
        `The handle could not be resolved (response code ${code}). Please try again later.`,
      );
  }
}

export function isPrefixOnly(handle: string): boolean {
  return handle !== '' && !handle.slice(0, -1).includes('/');
}
