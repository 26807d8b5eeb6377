import type { BatchEntry, BatchFile } from '@hdl/batch';
import { errorLine, HdlError, refuse } from '@hdl/core';
import type { OfflineWriter } from './writer.ts';

/** Carries out a batch straight on the store. Each result comes only once its change is on disk. */
export async function* loadBatch(
  writer: OfflineWriter,
  file: BatchFile,
): AsyncGenerator<{ entry: BatchEntry; failure: string | undefined }[]> {
  for await (const entries of file.entries()) {
    const results = await Promise.all(
      entries.map(async (entry) => ({ entry, failure: await carryOut(writer, entry) })),
    );
    yield results;
    // On a full disk, say, the rest would only fail too.
    if (results.some(({ failure }) => failure)) await writer.store.checkHealth();
  }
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
