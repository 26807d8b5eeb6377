import type { KeyObject } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Resolver } from '@hdl/client';
import { type Credentials, readPrivateKeyFile } from '@hdl/core/node';
import { FileName, readServerDirectory, type ServerDirectory } from '@hdl/directory';
import { type Report, testClient, testServer, testWrites } from '@hdl/testtool';
import { askLine } from './ask-line.ts';
import { serverDirOrDefault } from './flags.ts';
import { type IdentityFlagValues, requiredCredentials } from './identity.ts';
import { passphraseAsker } from './prompts.ts';

export interface TestFlagValues extends IdentityFlagValues {
  readonly prefix?: string | undefined;
  readonly timeout: number;
}

/** Gives the report of each test of the mode as soon as it is done. */
export async function* runTests(
  mode: string,
  target: string | undefined,
  resolver: Resolver,
  flags: TestFlagValues,
): AsyncGenerator<Report> {
  const options = { timeoutMs: flags.timeout };
  if (mode === 'client') {
    yield await testClient(resolver, target, options);
    return;
  }
  const directory = readServerDirectory(serverDirOrDefault(target));
  if (mode !== 'write') yield await testServer(directory, resolver, options);
  if (mode !== 'server') yield await runWriteTest(directory, resolver, flags);
  if (mode !== 'all') return;
  if (!directory.settings.independent) yield await testClient(resolver, undefined, options);
  else {
    const finding = 'This service is independent, so the root is not contacted.';
    yield { test: 'Client', probes: [], checks: [{ verdict: 'skipped', finding }] };
  }
}

async function runWriteTest(directory: ServerDirectory, resolver: Resolver, flags: TestFlagValues): Promise<Report> {
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  const signIn = async (): Promise<Credentials | KeyObject> => {
    const identity = flags['secret-file'] ? await requiredCredentials(flags) : await adminKey(directory, flags);
    // From here on there may be a test handle to delete. A second signal ends the process at once.
    process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
    return identity;
  };
  try {
    return await testWrites(directory, resolver, { signIn, prefix: flags.prefix, signal: interruption.signal });
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}

async function adminKey({ path }: ServerDirectory, flags: TestFlagValues): Promise<Credentials | KeyObject> {
  const usual = join(path, FileName.adminKey);
  const question = `There is no ${usual}. The path of the administrator's private key`;
  const key = flags.key ?? (existsSync(usual) ? usual : (await askLine(question, 'Give it with --key.')).trim());
  return flags.id ? requiredCredentials({ ...flags, key }) : readPrivateKeyFile(key, () => passphraseAsker(flags)(key));
}
