import { UsageError } from '@hdl/core';
import { Args } from '@oclif/core';
import { serverDirArg } from '../flags.ts';

/** The arguments `[DIR] OPERAND`. oclif cannot have an optional argument before a required one. */
export function dirAnd<Name extends string>(name: Name, description: string) {
  const operand = Args.string({ description, ignoreStdin: true });
  return { dir: serverDirArg, [name]: operand } as Record<'dir' | Name, typeof operand>;
}

export function splitOperand(
  first: string | undefined,
  second: string | undefined,
  what: string,
): [dir: string | undefined, operand: string] {
  if (first === undefined) throw new UsageError(`Name ${what}.`, { remedy: 'See more with --help.' });
  return second === undefined ? [undefined, first] : [first, second];
}
