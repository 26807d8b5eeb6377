// The commands that work on the whole content of a site.

import { printable } from '@hdl/core';
import { compareSites, type SplitPart, splitServer } from '@hdl/dbtool/migration';
import { readServerDirectory } from '@hdl/directory';
import { dumpFromPrimary } from '@hdl/replication';
import { type IdentityFlagValues, requiredCredentials } from '../client/identity.ts';
import { asServer, type ClientFlagValues, openResolver } from '../client/with-resolver.ts';
import { type PassphraseFlags, passphraseAsker } from '../keys/passphrases.ts';
import { say } from '../terminal/messages.ts';
import { JsonReport, printLines } from '../terminal/output.ts';
import { CountingProgress } from '../terminal/progress.ts';

const LABELS = { onlyFirst: 'only-first', onlySecond: 'only-second', differs: 'differs' };

interface CompareFlags extends IdentityFlagValues {
  readonly 'case-sensitive'?: boolean | undefined;
  readonly json?: boolean | undefined;
}

interface RedumpFlags extends ClientFlagValues, PassphraseFlags {
  readonly 'no-delete'?: boolean | undefined;
  readonly 'service-handle'?: string | undefined;
}

/** Prints the differences, and tells whether there were none. */
export async function compare(places: [string, string], flags: CompareFlags): Promise<boolean> {
  const progress = new CountingProgress();
  const options = {
    credentials: await requiredCredentials(flags),
    caseSensitive: flags['case-sensitive'] === true,
    onProgress: (site: string, handles: number) => progress.count(`Reading ${site}`, handles),
    warn: (message: string) => progress.warn(message),
  };
  let count = 0;
  await compareSites(places, options, async ({ counts: [first, second], differences }) => {
    progress.stop();
    const report = flags.json ? new JsonReport('differences') : undefined;
    for await (const found of differences) {
      count += found.length;
      const rows = found.map(({ kind, of, name }) => ({ kind: LABELS[kind], of, name }));
      await (report?.add(rows) ?? printLines(rows.map(({ kind, of, name }) => `${kind}\t${of}\t${printable(name)}`)));
    }
    await report?.end({ first, second, differences: count });
    say(`${places[0]} has ${first} handles and ${places[1]} has ${second}. Differences: ${count}.`);
  }).finally(() => progress.stop());
  return count === 0;
}

export function split(source: string, paths: readonly string[], overwrite: boolean): Promise<SplitPart[]> {
  const progress = new CountingProgress();
  const onProgress = (handles: number): void => progress.count('Dealing', handles);
  return splitServer(source, paths, { overwrite, onProgress }).finally(() => progress.stop());
}

export async function redump(dir: string, flags: RedumpFlags): Promise<void> {
  const directory = readServerDirectory(dir, { needsPull: true });
  const mayLookUp = flags.site !== undefined || !directory.settings.independent;
  const resolver = mayLookUp ? await openResolver(flags, asServer(directory)) : undefined;
  const progress = new CountingProgress();
  try {
    const { handles } = await dumpFromPrimary(directory, {
      merge: flags['no-delete'] === true,
      serviceHandle: flags['service-handle'],
      resolver,
      askPassphrase: passphraseAsker(flags),
      onProgress: (count) => progress.count('Receiving', count),
      warn: (message) => progress.warn(message),
    }).finally(() => progress.stop());
    console.log(`REDUMP FINISHED: ${handles} handles`);
  } catch (error) {
    console.log('REDUMP FAILED');
    throw error;
  } finally {
    resolver?.close();
  }
}
