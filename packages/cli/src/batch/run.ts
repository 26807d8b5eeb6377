import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { BatchChecker, BatchFile, type CheckOptions, type RunFileOptions, runBatchFile } from '@hdl/batch';
import { defaultConfigDir } from '@hdl/client';
import { messageOf, printable } from '@hdl/core';
import { type IdentityFlagValues, optionalCredentials } from '../client/identity.ts';
import { independentServiceAtHand, openResolver } from '../client/with-resolver.ts';
import { hasPassphrase, passphraseAsker } from '../keys/passphrases.ts';
import { interruptibly } from '../shell/signals.ts';
import { isInteractive, remainingInput } from '../terminal/input.ts';
import { say, warn } from '../terminal/messages.ts';
import { JsonReport, printLines } from '../terminal/output.ts';
import { type Progress, showProgress } from '../terminal/progress.ts';

interface RunFlags extends IdentityFlagValues {
  readonly site?: string | undefined;
  readonly 'config-dir'?: string | undefined;
  readonly encoding?: string | undefined;
  readonly check: boolean;
  readonly json: boolean;
  readonly resume: boolean;
  readonly verbose: boolean;
}

const CLEAR_LINE = '\r\x1b[K';

/** Runs or checks a batch, and tells whether it had no fault. */
export async function genericBatch(path: string, logPath: string | undefined, flags: RunFlags): Promise<boolean> {
  // Standard input may be the batch, or belong to the calling script, so a pipe is never read for a passphrase.
  const askPassphrase = hasPassphrase(flags) || isInteractive() ? passphraseAsker(flags) : undefined;
  const credentials = await optionalCredentials(flags);
  const file = new BatchFile(path, { encoding: flags.encoding, admin: credentials, standardInput: remainingInput() });
  if (flags.check) return checkBatch(file, { hasIdentity: credentials !== undefined, askPassphrase }, flags.json);
  return interruptibly((signal, listen) => {
    // A run that waits on a pipe would not notice the signal.
    if (file.stats) listen();
    return runBatch(file, flags, { logPath, credentials, askPassphrase, signal });
  });
}

/** Runs a batch with Handle.Net's messages and a progress bar, and tells whether every entry succeeded. */
async function runBatch(
  file: BatchFile,
  flags: RunFlags,
  options: Pick<RunFileOptions, 'logPath' | 'credentials' | 'askPassphrase' | 'signal'>,
): Promise<boolean> {
  const resolver = await openResolver(flags, { trace: flags.verbose ? console.error : undefined });
  // The bar starts with the first result, after any prompt for a passphrase.
  let progress: Progress | undefined;
  say(`Batch(${file.path}) process started ...`);
  const report = flags.json ? new JsonReport('results') : undefined;
  if (!options.logPath && !report) say('Batch process prints log on stdout ...');
  try {
    const totals = await runBatchFile(file, {
      ...options,
      resolver,
      resume: flags.resume,
      target: describeTarget(flags),
      stateDir: flags['config-dir'] || defaultConfigDir(),
      notify: say,
      print: async (text) => (report ? undefined : printLog(text)),
      report: report && ((results) => report.add(results)),
      onProgress: ({ succeeded, total, faults }) => {
        progress ??= showProgress('Batch', file.stats?.size);
        progress.update(file.stats ? file.bytesRead : total, `${succeeded} done, ${faults} failed`);
      },
    }).finally(() => progress?.stop());
    if (totals.total + totals.faults === 0) warn('the file holds no operations.');
    await report?.end(totals);
    say('Batch process finished');
    return totals.faults === 0;
  } catch (error) {
    await report?.end({ error: messageOf(error) });
    throw error;
  } finally {
    resolver.close();
  }
}

async function printLog(text: string): Promise<void> {
  if (!process.stdout.write(process.stdout.isTTY ? CLEAR_LINE + text : text)) await once(process.stdout, 'drain');
}

function describeTarget({ site, id }: RunFlags): string {
  const place = site && existsSync(site) ? resolve(site) : (site ?? independentServiceAtHand()?.path);
  return [place && `--site ${place}`, id && `--id ${id}`].filter(Boolean).join(' ');
}

const LABELS = { fault: 'INVALID', warning: 'WARNING' };

/** Prints every finding, and tells whether the batch is free of faults. */
async function checkBatch(file: BatchFile, options: CheckOptions, json: boolean): Promise<boolean> {
  const checker = new BatchChecker(options);
  const report = json ? new JsonReport('findings') : undefined;
  const counts = { fault: 0, warning: 0 };
  for await (const entries of file.entries()) {
    const findings = await checker.check(entries);
    for (const { severity } of findings) counts[severity]++;
    if (report) await report.add(findings);
    else
      await printLines(
        findings.map(({ severity, line, message }) => `==>${LABELS[severity]}[${line}]: ${printable(message)}`),
      );
  }
  const { operations } = checker;
  await report?.end({ operations, faults: counts.fault, warnings: counts.warning });
  console.error(`Operations: ${operations}. Faults: ${counts.fault}. Warnings: ${counts.warning}. Nothing was sent.`);
  return counts.fault === 0;
}
