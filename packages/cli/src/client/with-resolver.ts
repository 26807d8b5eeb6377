import type { Resolver } from '@hdl/client';
import { type ClientFlagValues, openResolver } from '../client-options.ts';
import type { IdentityFlagValues } from '../identity.ts';

export interface CommandFlags extends ClientFlagValues, IdentityFlagValues {
  readonly verbose?: boolean | undefined;
  readonly json?: boolean | undefined;
}

/** Whether a person reads the result, and not a script written for Handle.Net. */
export function isForPerson(flags: CommandFlags): boolean {
  return process.stdout.isTTY === true && !flags.json;
}

/** Handle.Net's tools trace every message. Scripts still get that, and people when they ask. */
export function tracesByDefault(flags: CommandFlags): boolean {
  return !process.stdout.isTTY && !flags.json;
}

export async function withResolver<T>(
  flags: CommandFlags,
  traces: boolean,
  work: (resolver: Resolver) => Promise<T>,
): Promise<T> {
  const resolver = await openResolver(flags, { trace: traces || flags.verbose ? console.error : undefined });
  try {
    return await work(resolver);
  } finally {
    resolver.close();
  }
}
