import { HdlError, type Line, MalformedError, ResponseCode } from '@hdl/core';
import type { Store } from '@hdl/storage';
import { formatEntry, parseEntry } from './line-format.ts';
import type { Applied, OfflineWriter } from './writer.ts';

export interface ImportResult {
  readonly line: number;
  readonly outcome: 'written' | 'unchanged' | 'failed';
  readonly reason?: string;
}

export interface ImportOptions {
  /** Whether a record may replace a different one of the same handle. */
  readonly overwrite: boolean;
}

/** The homed prefixes, then every record, some hundreds of lines at a time. */
export async function* exportLines(store: Store): AsyncGenerator<string[]> {
  yield (await store.homedPrefixes()).map((homedPrefix) => formatEntry({ homedPrefix }));
  for await (const records of store.scan()) yield records.map(formatEntry);
}

/** A bad line is reported and passed over. A store that fails as a whole ends the import. */
export async function* importLines(
  writer: OfflineWriter,
  source: AsyncIterable<readonly Line[]>,
  options: ImportOptions,
): AsyncGenerator<ImportResult[]> {
  for await (const lines of source) {
    const filled = lines.filter(({ text, problem }) => problem || text.trim() !== '');
    const results = await Promise.all(filled.map((line) => importLine(writer, line, options)));
    if (results.some(({ outcome }) => outcome === 'failed')) await writer.store.checkHealth();
    yield results;
  }
}

async function importLine(writer: OfflineWriter, line: Line, options: ImportOptions): Promise<ImportResult> {
  const failed = (reason: string): ImportResult => ({ line: line.number, outcome: 'failed', reason });
  try {
    if (line.problem) throw new MalformedError(`The line ${line.problem}.`);
    const entry = parseEntry(line.text);
    const name = 'handle' in entry ? entry.handle : entry.homedPrefix;
    const applied: Applied = await ('handle' in entry
      ? writer.put(entry, options)
      : writer.setHomed({ kind: 'home', handle: name }));
    if (applied.kind !== 'refusal') return { line: line.number, outcome: applied.kind };
    const exists = applied.code === ResponseCode.handleExists;
    return failed(
      exists ? `${name} exists with other values. --overwrite replaces it.` : `${name}: ${applied.message}`,
    );
  } catch (error) {
    if (error instanceof HdlError) return failed(error.message);
    throw error;
  }
}
