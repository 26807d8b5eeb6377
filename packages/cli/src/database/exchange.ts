import { printable, readLines } from '@hdl/core';
import { exportLines, importLines, type OfflineWriter, writePrivateLines } from '@hdl/dbtool';
import type { Store } from '@hdl/storage';
import { inputName, streamInput } from '../filter.ts';
import { printLines, showProgress } from '../terminal.ts';

export type ImportTotals = Record<'written' | 'unchanged' | 'failed', number>;

export async function exportToStandardOutput(store: Store): Promise<void> {
  for await (const lines of exportLines(store)) await printLines(lines);
}

export async function exportToFile(store: Store, path: string): Promise<void> {
  const progress = showProgress('Exported');
  const count = await writePrivateLines(path, exportLines(store), progress.update).finally(progress.stop);
  console.log(`Wrote ${count} lines to ${path}.`);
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
