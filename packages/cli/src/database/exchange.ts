import { BatchFile, logResult } from '@hdl/batch';
import { inSource, parseReference, printable, readLines } from '@hdl/core';
import { exportLines, importLines, loadBatch, type OfflineWriter, writePrivateLines } from '@hdl/dbtool';
import { inputName, isFileName, streamInput } from '../terminal/files.ts';
import { remainingInput } from '../terminal/input.ts';
import { printLines } from '../terminal/output.ts';
import { showProgress } from '../terminal/progress.ts';
import { reading, writing } from './stores.ts';

export type ImportTotals = Record<'written' | 'unchanged' | 'failed', number>;

export function exportStore(dir: string | undefined, path: string | undefined): Promise<void> {
  return reading(dir, async (store) => {
    if (!isFileName(path)) {
      for await (const lines of exportLines(store)) await printLines(lines);
      return;
    }
    const progress = showProgress('Exported');
    const count = await writePrivateLines(path, exportLines(store), progress.update).finally(progress.stop);
    console.log(`Wrote ${count} lines to ${path}.`);
  });
}

export async function importFile(
  writer: OfflineWriter,
  path: string,
  options: { readonly overwrite: boolean; readonly encoding: string | undefined },
): Promise<ImportTotals> {
  const totals = { written: 0, unchanged: 0, failed: 0 };
  const progress = showProgress('Imported');
  try {
    for await (const results of importLines(writer, readLines(streamInput(path), options), options)) {
      for (const { line, outcome, reason } of results) {
        totals[outcome]++;
        if (reason) console.error(printable(`${inputName(path)}, line ${line}: ${reason}`));
      }
      progress.update(totals.written + totals.unchanged);
    }
  } finally {
    progress.stop();
  }
  return totals;
}

/** Prints the log, and tells whether all went well. */
export function loadBatchFile(
  dir: string | undefined,
  path: string,
  flags: { readonly admin?: string | undefined; readonly encoding?: string | undefined },
): Promise<boolean> {
  const admin = inSource('--admin', () => (flags.admin ? parseReference(flags.admin) : undefined));
  const file = new BatchFile(path, { encoding: flags.encoding, admin, standardInput: remainingInput() });
  return writing(dir, 'dbtool', async (writer) => {
    const totals = { succeeded: 0, total: 0, faults: 0 };
    for await (const results of loadBatch(writer, file)) {
      await printLines(results.map((result) => logResult(result, totals).replace(/\n$/, '')).filter(Boolean));
    }
    await printLines([`Successes/Total Entries: ${totals.succeeded}/${totals.total}`]);
    return totals.faults === 0;
  });
}
