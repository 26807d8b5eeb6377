import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { resolve } from 'node:path';
import { type BatchFile, type RunFileOptions, runBatchFile } from '@hdl/batch';
import { defaultConfigDir } from '@hdl/client';
import { messageOf, printable } from '@hdl/core';
import { openResolver } from '../client-options.ts';
import { JsonReport } from '../json-report.ts';
import { type Progress, showProgress } from '../terminal.ts';

interface RunFlags {
  readonly site?: string | undefined;
  readonly 'config-dir'?: string | undefined;
  readonly id?: string | undefined;
  readonly json: boolean;
  readonly resume: boolean;
  readonly verbose: boolean;
}

const CLEAR_LINE = '\r\x1b[K';

/** Runs a batch with Handle.Net's messages and a progress bar, and tells whether every entry succeeded. */
export async function runBatch(
  file: BatchFile,
  flags: RunFlags,
  options: Pick<RunFileOptions, 'logPath' | 'credentials' | 'askPassphrase'>,
): Promise<boolean> {
  const resolver = await openResolver(flags, { trace: flags.verbose ? console.error : undefined });
  const notify = (message: string): void => console.error(printable(message));
  // The bar starts with the first result, after any prompt for a passphrase.
  let progress: Progress | undefined;
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  // A run that waits on a pipe would not notice the signal. A second Ctrl-C ends any run at once.
  if (file.stats) process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  notify(`Batch(${file.path}) process started ...`);
  const report = flags.json ? new JsonReport('results') : undefined;
  if (!options.logPath && !report) notify('Batch process prints log on stdout ...');
  try {
    const totals = await runBatchFile(file, {
      ...options,
      resolver,
      resume: flags.resume,
      target: describeTarget(flags),
      stateDir: flags['config-dir'] || defaultConfigDir(),
      signal: interruption.signal,
      notify,
      print: async (text) => (report ? undefined : printLog(text)),
      report: report && ((results) => report.add(results)),
      onProgress: ({ succeeded, total, faults }) => {
        progress ??= showProgress('Batch', file.stats?.size);
        progress.update(file.stats ? file.bytesRead : total, `${succeeded} done, ${faults} failed`);
      },
    }).finally(() => progress?.stop());
    if (totals.total + totals.faults === 0) notify('Warning: the file holds no operations.');
    await report?.end(totals);
    notify('Batch process finished');
    return totals.faults === 0;
  } catch (error) {
    await report?.end({ error: messageOf(error) });
    throw error;
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    resolver.close();
  }
}

async function printLog(text: string): Promise<void> {
  if (!process.stdout.write(process.stdout.isTTY ? CLEAR_LINE + text : text)) await once(process.stdout, 'drain');
}

function describeTarget({ site, id }: RunFlags): string {
  const place = site && existsSync(site) ? resolve(site) : site;
  return [place && `--site ${place}`, id && `--id ${id}`].filter(Boolean).join(' ');
}
