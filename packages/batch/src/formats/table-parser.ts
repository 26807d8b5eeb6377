// A CSV or TSV file: a column of handles, and a column for each type. Each row is a CREATE.
import {
  ALL_RIGHTS,
  encodeAdmin,
  encodeGroup,
  foldCase,
  type HandleValue,
  hasType,
  type Line,
  MAX_RECORD_BYTES,
  MalformedError,
  makeValue,
  type ValueReference,
} from '@hdl/core';
import { CsvError, parse } from 'csv-parse/sync';
import type { BatchEntry, EntryParser } from './entries.ts';
import {
  checkRecordSize,
  leastBytesOf,
  parseAdmin,
  parseHandle,
  parseIndexAndHandle,
  parseMembers,
  readableText,
  reasonOf,
} from './fields.ts';

interface Header {
  readonly delimiter: string;
  readonly titles: readonly string[];
  readonly handleColumn: number;
}

/** How far down the header may be, below titles and notes. */
export const MAX_TITLE_LINES = 50;
const DELIMITERS = ['\t', ';', ',', '|'];
const FIRST_ADMIN_INDEX = 100;
const FIRST_KEY_INDEX = 300;
const WELL_KNOWN_TYPE = /^(URL|URN|EMAIL|DESC|HS_\w+)$/i;

/** Gives `undefined` while a quoted cell is still open. */
function splitRow(text: string, delimiter: string): string[] | undefined {
  const plain = text.split(delimiter).map((cell) => cell.trim());
  if (!plain.some((cell) => cell.startsWith('"'))) return plain;
  try {
    const [cells = []] = parse(text, { delimiter, trim: true, record_delimiter: '\n' });
    return cells.map((cell) => cell.trim());
  } catch (error) {
    if (!(error instanceof CsvError)) throw error;
    if (error.code === 'CSV_QUOTE_NOT_CLOSED') return undefined;
    throw new MalformedError('a quotation mark is out of place: quote the whole cell, and double the marks inside it');
  }
}

/** For a line that starts inside a quoted cell. It is judged alone, or a row of many lines would be parsed for each. */
function endsRow(text: string, delimiter: string): boolean {
  return text.replaceAll('""', '').includes('"') && splitRow(`"\n${text}`, delimiter) !== undefined;
}

/** A row with a cell `handle` and at least one other. */
export function findHeader(text: string): Header | undefined {
  for (const delimiter of DELIMITERS) {
    const titles = text.split(delimiter).map((cell) =>
      cell
        .trim()
        .replace(/^"(.*)"$/, '$1')
        .trim(),
    );
    const handleColumn = titles.findIndex((title) => /^handles?$/i.test(title));
    if (handleColumn >= 0 && titles.filter(Boolean).length > 1) return { delimiter, titles, handleColumn };
  }
  return undefined;
}

type Column = Pick<HandleValue, 'index' | 'type'>;

/** The values that each column gives, with gaps for the handle and for columns without a title. */
function readColumns({ titles, handleColumn }: Header): (Column | undefined)[] {
  const named = titles.map((title) => /^(?:(\d{1,9}) *: *)?(.*)$/s.exec(title) ?? []);
  const chosen = named.flatMap(([, index]) => (index ? [Number(index)] : []));
  const taken = new Set(chosen);
  if (taken.size < chosen.length) throw new MalformedError('two columns have the same index');
  // Each search for a free index goes on where the last one from the same start ended.
  const reached = new Map<number, number>();
  return named.map(([title, index, name = ''], position) => {
    if (position === handleColumn || !title) return undefined;
    if (!/^[^\s"]+$/.test(name)) {
      throw new MalformedError(`"${title}" is not a type: title each column with one word, such as URL, or remove it`);
    }
    const type = WELL_KNOWN_TYPE.test(name) ? foldCase(name) : name;
    if (index) return { index: Number(index), type };
    const usual = usualIndex(type);
    let free = reached.get(usual) ?? usual;
    while (taken.has(free)) free++;
    taken.add(free);
    reached.set(usual, free);
    return { index: free, type };
  });
}

function usualIndex(type: string): number {
  if (hasType({ type }, 'HS_ADMIN')) return FIRST_ADMIN_INDEX;
  return hasType({ type }, 'HS_SECKEY') ? FIRST_KEY_INDEX : 1;
}

function dataOfCell(column: Column, cell: string): Buffer | string {
  if (hasType(column, 'HS_VLIST')) return encodeGroup(parseMembers(cell));
  if (hasType(column, 'HS_PUBKEY') || hasType(column, 'HS_SITE')) {
    throw new MalformedError(`${column.type} is not text: add it with a FILE line in a batch file`);
  }
  if (!hasType(column, 'HS_ADMIN')) return cell;
  if (/^[^:]*: *\d+ *:/.test(cell)) return encodeAdmin(parseAdmin(cell));
  return encodeAdmin({ ...parseIndexAndHandle(cell, 'error in HS_ADMIN'), rights: ALL_RIGHTS });
}

interface Table extends Header {
  readonly columns: readonly (Column | undefined)[];
  readonly joinedTitles: string;
}

export class TableParser implements EntryParser {
  private table: Table | undefined;
  private titleLines = 0;
  private hasRows = false;
  /** Why the last row that looked like a header was none. */
  private headerFault: BatchEntry | undefined;
  /** A row whose quoted cell goes on in the next line. */
  private unfinished: Line | undefined;
  private readonly adminData: Buffer | undefined;

  /** `admin` gets all rights over each handle whose row names no administrator. */
  constructor(admin: ValueReference | undefined) {
    this.adminData = admin && encodeAdmin({ handle: admin.handle, index: admin.index, rights: ALL_RIGHTS });
  }

  push(lines: readonly Line[]): BatchEntry[] {
    return lines.flatMap((line) => {
      if (this.table && !this.isLaterHeader(line, this.table)) return this.readRow(line, this.table) ?? [];
      this.seekHeader(line);
      return [];
    });
  }

  end(): BatchEntry[] {
    if (this.unfinished) return [unclosedQuote(this.unfinished)];
    if (this.table) return [];
    const reason = 'no header row: one column must have the title "handle", and the others a type such as URL';
    return [this.headerFault ?? { kind: 'invalid', line: 1, reason }];
  }

  /** A title such as "Handles, 2026" looks like a header, until the real one follows it. */
  private isLaterHeader({ text }: Line, { delimiter, handleColumn }: Header): boolean {
    if (this.hasRows) return false;
    this.hasRows = /^[\s"]*(?!"|10320\/)[^\s/,;]+\//.test(text.split(delimiter)[handleColumn] ?? '');
    return !this.hasRows && findHeader(text) !== undefined;
  }

  private seekHeader(line: Line): void {
    if (line.text.trim() === '' || ++this.titleLines > MAX_TITLE_LINES) return;
    const header = findHeader(line.text);
    if (!header) return;
    this.table = undefined;
    try {
      readableText(line);
      this.table = { ...header, columns: readColumns(header), joinedTitles: header.titles.join() };
    } catch (error) {
      this.headerFault = { kind: 'invalid', line: line.number, reason: reasonOf(error) };
    }
  }

  private readRow(line: Line, table: Table): BatchEntry | undefined {
    const start = this.unfinished;
    const row = start ? { ...line, ...start, text: `${start.text}\n${line.text}` } : line;
    this.unfinished = undefined;
    try {
      const cells = start && !endsRow(line.text, table.delimiter) ? undefined : splitRow(row.text, table.delimiter);
      if (!cells) {
        if (row.text.length > MAX_RECORD_BYTES) return unclosedQuote(row);
        this.unfinished = row;
        return undefined;
      }
      readableText(row);
      // Files joined end to end repeat the header.
      if (cells.every((cell) => cell === '') || cells.join() === table.joinedTitles) return undefined;
      const handle = parseHandle(cells[table.handleColumn] ?? '');
      if (!/^[^/:]+\/./.test(handle)) throw new MalformedError(`"${handle}" is not a handle of the form PREFIX/SUFFIX`);
      const values = this.valuesOf(cells.with(table.handleColumn, ''), table.columns);
      if (values.length === 0) throw new MalformedError(`no handle values for ${handle}`);
      checkRecordSize(
        values.length,
        values.reduce((bytes, value) => bytes + leastBytesOf(value), 0),
      );
      return { kind: 'write', line: row.number, request: { kind: 'create', handle, values } };
    } catch (error) {
      return { kind: 'invalid', line: row.number, reason: reasonOf(error), counted: true };
    }
  }

  private valuesOf(cells: readonly string[], columns: readonly (Column | undefined)[]): HandleValue[] {
    const values = cells.flatMap((cell, position) => {
      if (cell === '') return [];
      const column = columns[position];
      if (column) return [makeValue(column.index, column.type, dataOfCell(column, cell))];
      throw new MalformedError(
        `column ${position + 1} has no title: give it a type, or quote a cell that holds the separator`,
      );
    });
    if (!this.adminData || values.length === 0 || values.some((value) => hasType(value, 'HS_ADMIN'))) return values;
    const taken = new Set(values.map((value) => value.index));
    let index = FIRST_ADMIN_INDEX;
    while (taken.has(index)) index++;
    return [...values, makeValue(index, 'HS_ADMIN', this.adminData)];
  }
}

function unclosedQuote(row: Line): BatchEntry {
  const reason = 'a quotation mark opens a cell and is never closed, so the rows after it were skipped too';
  return { kind: 'invalid', line: row.number, reason, counted: true };
}
