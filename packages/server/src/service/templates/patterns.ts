// The only user of re2js. It is loaded when the first template runs.

import { MalformedError } from '@hdl/core';
import { LRUCache } from 'lru-cache';
import { RE2JS, RE2JSException } from 're2js';
import { type Budget, TemplateLimitError } from '../../limits/budget.ts';
import { translateJavaPattern } from './java-pattern.ts';

/** The groups, from 0, if the expression matches the whole text. Throws a `MalformedError` for a bad expression. */
export type Match = (expression: string, text: string, budget: Budget) => string[] | undefined;

const MAX_EXPRESSION_LENGTH = 4000;
const MAX_PROGRAM_SIZE = 10_000;
/** Compiling an instruction costs about as much as running it on this many characters. */
const COMPILING_STEPS = 100;
/** A match cannot pause. */
const MAX_STEPS_OF_A_MATCH = 1_200_000;

/** A refusal is given as its reason. */
function compile(expression: string, flags: number): RE2JS | string {
  if (expression.length > MAX_EXPRESSION_LENGTH) return `it is longer than ${MAX_EXPRESSION_LENGTH} characters`;
  try {
    const source = translateJavaPattern(expression);
    const pattern = RE2JS.compile(source, flags | (/\(\?<[=!]/.test(source) ? RE2JS.LOOKBEHINDS : 0));
    return pattern.programSize() > MAX_PROGRAM_SIZE ? 'it repeats too much' : pattern;
  } catch (error) {
    if (error instanceof MalformedError || error instanceof RE2JSException) return error.message;
    throw error;
  }
}

export function createMatcher(caseSensitive: boolean): Match {
  const compiled = new LRUCache<string, RE2JS | string>({
    max: 500,
    maxSize: 20 * MAX_PROGRAM_SIZE,
    sizeCalculation: (pattern, expression) =>
      1 + expression.length + (typeof pattern === 'string' ? 0 : pattern.programSize()),
    memoMethod: (expression) => compile(expression, caseSensitive ? 0 : RE2JS.CASE_INSENSITIVE),
  });
  return (expression, text, budget) => {
    const pattern = compiled.memo(expression);
    if (typeof pattern === 'string') {
      budget.spend('matching', MAX_PROGRAM_SIZE * COMPILING_STEPS);
      throw new MalformedError(`An expression cannot be used: ${pattern}. It is "${expression.slice(0, 200)}".`);
    }
    // Each thread of the matcher carries a copy of all groups.
    const steps = pattern.programSize() * (text.length * (1 + pattern.groupCount() / 32) + COMPILING_STEPS);
    if (steps > MAX_STEPS_OF_A_MATCH)
      throw new TemplateLimitError(`needs more than ${MAX_STEPS_OF_A_MATCH} steps for one match`);
    budget.spend('matching', steps);
    const matcher = pattern.matcher(text);
    if (!matcher.matches()) return undefined;
    return Array.from({ length: matcher.groupCount() + 1 }, (_, group) => matcher.group(group) ?? '');
  };
}
