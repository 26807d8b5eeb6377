// Loaded with the command table, so it imports no work.

import { existsSync } from 'node:fs';
import { UsageError } from '@hdl/core';
import { Args } from '@oclif/core';
import type { IdentityFlagValues } from '../client/identity.ts';
import { serverDirArg } from './flags.ts';

export const AUTH_USAGE = '[AUTHHANDLE INDEX KEYFILE]';
export const AUTH_HELP =
  'The identity comes first, as the handle and index of its public key and the file of its private key, ' +
  'or is given by --id with --key or --secret-file.';
export const AS_ADMIN = '--site ./svr_1 --id 300:12345/ADMIN --key ./svr_1/admpriv.bin';

export function parsePort(text: string): number {
  if (/^\d+$/.test(text) && Number(text) >= 1 && Number(text) <= 0xffff) return Number(text);
  throw new UsageError(`"${text}" is not a port: it must be a number from 1 to 65535.`);
}

/** Unlike oclif's own integer argument, it reports a bad one as wrong usage. */
export const integerArg = Args.custom<number, { min?: number; max?: number }>({
  async parse(text, _, { min = 0, max = Number.MAX_SAFE_INTEGER }) {
    if (/^\d+$/.test(text) && Number(text) >= min && Number(text) <= max) return Number(text);
    const range = max === Number.MAX_SAFE_INTEGER ? `${min} or more` : `${min} to ${max}`;
    throw new UsageError(`"${text}" is not a whole number of ${range}.`);
  },
});

export const serverAndFileArgs = {
  host: Args.string({ required: true, description: "The server's address or name.", ignoreStdin: true }),
  port: Args.string({ required: true, description: 'Its TCP or HTTP port.', ignoreStdin: true }),
  outfile: Args.string({
    required: true,
    description: 'The file to write, or - for standard output.',
    ignoreStdin: true,
  }),
};

/** Takes Handle.Net's three identity arguments off the front, if they are there. They win over flags and variables. */
export function takeIdentity<Flags extends IdentityFlagValues>(
  argv: readonly unknown[],
  flags: Flags,
): { readonly flags: Flags; readonly operands: string[] } {
  const all = argv.map(String);
  const [handle = '', index = '', key, ...operands] = all;
  if (handle.includes('/') && key !== undefined && !flags.id && existsSync(index) && !/^\d+$/.test(index)) {
    throw new UsageError("The key's index is missing.", {
      remedy: `Put it before the key file, like: ${handle} 300 ${index}`,
    });
  }
  if (!handle.includes('/') || !/^\d+$/.test(index) || key === undefined) return { flags, operands: all };
  return { flags: { ...flags, id: `${index}:${handle}`, key, 'secret-file': undefined }, operands };
}

export function wrongArguments(usage: string): UsageError {
  return new UsageError('The arguments do not fit this command.', { remedy: `Usage: hdl ${usage}` });
}

export function onlyOperand([operand, ...others]: readonly string[], usage: string): string {
  if (!operand || others.length > 0) throw wrongArguments(usage);
  return operand;
}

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
