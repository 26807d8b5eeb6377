import { type BatchEntry, type BatchFile, logResult } from '@hdl/batch';
import { errorLine, HdlError, refuse } from '@hdl/core';
import type { OfflineWriter } from '@hdl/dbtool';
import { printLines } from '../terminal.ts';

/** Prints the log, each line only once its change is on disk, and says whether all went well. */
export async function loadBatch(writer: OfflineWriter, file: BatchFile): Promise<boolean> {
  const totals = { succeeded: 0, total: 0, faults: 0 };
  for await (const entries of file.entries()) {
    const results = await Promise.all(
      entries.map(async (entry) => ({ entry, failure: await carryOut(writer, entry) })),
    );
    await printLines(results.map((result) => logResult(result, totals).replace(/\n$/, '')).filter(Boolean));
    // On a full disk, say, the rest would only fail too.
    if (results.some(({ failure }) => failure)) await writer.store.checkHealth();
  }
  await printLines([`Successes/Total Entries: ${totals.succeeded}/${totals.total}`]);
  return totals.faults === 0;
}

/** Gives the reason if the entry fails. */
async function carryOut(writer: OfflineWriter, entry: BatchEntry): Promise<string | undefined> {
  if (entry.kind !== 'write' && entry.kind !== 'homing') return undefined;
  try {
    const applied = await (entry.kind === 'write' ? writer.apply(entry.request) : writer.setHomed(entry.request));
    return applied.kind === 'refusal' ? errorLine(applied) : undefined;
  } catch (error) {
    if (error instanceof HdlError) return errorLine(refuse('serverError', error.message));
    throw error;
  }
}
