import { existsSync } from 'node:fs';
import { createResolver, defaultConfigDir, loadSite, type Resolver, type ResolverOptions } from '@hdl/client';
import { andThen, HdlError, type Site, toBarePrefix } from '@hdl/core';
import { homingTest, readServerDirectory, type ServerDirectory } from '@hdl/directory';
import { serverDirOrDefault } from '../shell/flags.ts';
import { say, warn } from '../terminal/messages.ts';
import type { IdentityFlagValues } from './identity.ts';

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

export interface ClientFlagValues {
  readonly site?: string | Site | undefined;
  readonly 'config-dir'?: string | undefined;
}

/** The resolver that `clientFlags` describe. The caller closes it. */
export async function openResolver(flags: ClientFlagValues, options: ResolverOptions = {}): Promise<Resolver> {
  const site = typeof flags.site === 'string' ? flags.site && (await loadSite(flags.site)) : flags.site;
  return createResolver({
    configDir: flags['config-dir'] || (site ? defaultConfigDir() : undefined),
    sites: site ? [site] : undefined,
    localSites: site ? undefined : sitesOf(independentServiceAtHand()),
    warn,
    ...options,
  });
}

/** The server directory that is meant where none is named, if the root knows nothing of its service. */
export function independentServiceAtHand(): ServerDirectory | undefined {
  const path = serverDirOrDefault(undefined);
  if (!existsSync(path)) return undefined;
  try {
    const directory = readServerDirectory(path);
    return directory.settings.independent ? directory : undefined;
  } catch (error) {
    if (!(error instanceof HdlError)) throw error;
    return undefined;
  }
}

/** Its own prefixes go to it, and the user is told so. All others are still found through the root. */
function sitesOf(directory: ServerDirectory | undefined): ResolverOptions['localSites'] {
  if (!directory) return undefined;
  const [isHomed, sites, announced] = [homingTest(directory), [directory.site], new Set<string>()];
  return (prefixHandle) =>
    andThen(isHomed(prefixHandle), (homed) => {
      if (homed && !announced.has(prefixHandle)) {
        announced.add(prefixHandle);
        say(`Using the independent service in ${directory.path} for the prefix ${toBarePrefix(prefixHandle)}.`);
      }
      return homed ? sites : undefined;
    });
}

/** For a tool that looks handles up as the server of a directory would. */
export function asServer({ network }: ServerDirectory): ResolverOptions {
  return { settings: network, localSites: undefined };
}
