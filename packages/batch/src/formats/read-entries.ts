import { type Line, MAX_RECORD_BYTES, type ValueReference } from '@hdl/core';
import { BatchParser, operationOf } from './batch-parser.ts';
import type { BatchEntry, EntryParser } from './entries.ts';
import { findHeader, MAX_TITLE_LINES, TableParser } from './table-parser.ts';
import type { FileReader } from './value-line.ts';

export interface ParseOptions {
  /** Gives the data of FILE values. */
  readonly readFile: FileReader;
  /** A name that ends in `.csv` or `.tsv` marks a table. */
  readonly fileName?: string | undefined;
  /** The administrator of the handles in a table that names none. */
  readonly admin?: ValueReference | undefined;
}

function formatShownBy({ text, problem }: Line): 'batch' | 'table' | undefined {
  // A title such as "Add these" is no operation.
  if (operationOf(text.trim()) && text.includes('/')) return 'batch';
  if (findHeader(text)) return 'table';
  // A line this long is no title. It is not held back, because the next may never come.
  return text.length > MAX_RECORD_BYTES || (problem && text === '') ? 'batch' : undefined;
}

/** Streams the entries of a batch file or a table, told apart by the file's name or else by its first lines. */
export async function* readEntries(
  source: AsyncIterable<readonly Line[]> | Iterable<readonly Line[]>,
  { readFile, fileName = '', admin }: ParseOptions,
): AsyncGenerator<BatchEntry[]> {
  let parser: EntryParser | undefined = /\.(csv|tsv)$/i.test(fileName) ? new TableParser(admin) : undefined;
  let held: readonly Line[] = [];
  for await (const lines of source) {
    const judged = held.length;
    held = held.concat(lines);
    if (!parser) {
      const format = held.slice(judged, MAX_TITLE_LINES).map(formatShownBy).find(Boolean);
      if (!format && held.length < MAX_TITLE_LINES) continue;
      parser = format === 'table' ? new TableParser(admin) : new BatchParser(readFile);
    }
    yield parser.push(held);
    held = [];
  }
  parser ??= new BatchParser(readFile);
  yield [...parser.push(held), ...parser.end()];
}
