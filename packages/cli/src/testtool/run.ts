import type { KeyObject } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { Resolver } from '@hdl/client';
import { UsageError } from '@hdl/core';
import { type Credentials, readPrivateKeyFile } from '@hdl/core/node';
import { FileName, type ServerDirectory } from '@hdl/directory';
import { hasFailed, type LoadResult, measureLoad, type Report, runSuite, TEST_MODES, testWrites } from '@hdl/testtool';
import { type IdentityFlagValues, requiredCredentials } from '../client/identity.ts';
import { type ClientFlagValues, openResolver } from '../client/with-resolver.ts';
import { passphraseAsker } from '../keys/passphrases.ts';
import { serverDirOrDefault } from '../shell/flags.ts';
import { interruptibly } from '../shell/signals.ts';
import { showProgress } from '../terminal/progress.ts';
import { askLine } from '../terminal/questions.ts';
import { printReport } from './report.ts';

export interface TestFlagValues extends ClientFlagValues, IdentityFlagValues {
  readonly json?: boolean | undefined;
  readonly prefix?: string | undefined;
  readonly timeout: number;
}

/** Prints each report as it comes, unless the result is to be JSON. */
export async function runTests(
  modeName: string,
  target: string | undefined,
  flags: TestFlagValues,
): Promise<{ passed: boolean; tests: Report[] }> {
  const mode = TEST_MODES.find((name) => name === modeName.toLowerCase());
  if (!mode) throw new UsageError(`"${modeName}" is not one of the tests: ${TEST_MODES.join(', ')}.`);
  // What the root knows is part of the diagnosis.
  const resolver = await openResolver(flags, { localSites: undefined });
  const writeTest = (directory: ServerDirectory): Promise<Report> => runWriteTest(directory, resolver, flags);
  const suite = {
    mode,
    target,
    defaultDirectory: serverDirOrDefault(undefined),
    resolver,
    writeTest,
    timeoutMs: flags.timeout,
  };
  const tests: Report[] = [];
  try {
    for await (const report of runSuite(suite)) {
      tests.push(report);
      if (!flags.json) printReport(report);
    }
  } finally {
    resolver.close();
  }
  const nothingWasTested = mode === 'write' && tests[0]?.checks[0]?.verdict === 'skipped';
  return { passed: !nothingWasTested && !tests.some(hasFailed), tests };
}

function runWriteTest(directory: ServerDirectory, resolver: Resolver, flags: TestFlagValues): Promise<Report> {
  return interruptibly((signal, listen) => {
    const signIn = async (): Promise<Credentials | KeyObject> => {
      const identity = flags['secret-file'] ? await requiredCredentials(flags) : await adminKey(directory, flags);
      // From here on there may be a test handle to delete.
      listen();
      return identity;
    };
    return testWrites(directory, resolver, { signIn, prefix: flags.prefix, signal });
  });
}

async function adminKey({ path }: ServerDirectory, flags: TestFlagValues): Promise<Credentials | KeyObject> {
  const usual = join(path, FileName.adminKey);
  const question = `There is no ${usual}. The path of the administrator's private key`;
  const key = flags.key ?? (existsSync(usual) ? usual : (await askLine(question, 'Give it with --key.')).trim());
  return flags.id ? requiredCredentials({ ...flags, key }) : readPrivateKeyFile(key, () => passphraseAsker(flags)(key));
}

export async function runLoad(load: Parameters<typeof measureLoad>[1], flags: ClientFlagValues): Promise<LoadResult> {
  const resolver = await openResolver(flags);
  const progress = showProgress('Resolving', load.queries * load.clients);
  return measureLoad(resolver, load, progress.update).finally(() => {
    progress.stop();
    resolver.close();
  });
}
