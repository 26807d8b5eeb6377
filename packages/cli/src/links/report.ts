import { printable } from '@hdl/core';
import { type CheckedLink, csvRow } from '@hdl/testtool/linkcheck';
import { JsonReport, printLines, table } from '../terminal/output.ts';

export interface LinkReport {
  add(links: readonly CheckedLink[]): Promise<void>;
  end(summary: object): Promise<void>;
}

const COLUMNS = ['handle', 'index', 'url', 'state', 'status', 'target', 'detail'] as const;
const ROWS_PER_TABLE = 200;

const cellsOf = (link: CheckedLink): string[] => COLUMNS.map((column) => printable(String(link[column] ?? '')));

/** Without a format, a terminal gets a table and a pipe gets a line of tab-separated cells for each link. */
export async function openLinkReport(format: string | undefined): Promise<LinkReport> {
  if (format === 'json') return new JsonReport('links');
  if (format === 'table' || (!format && process.stdout.isTTY)) return tableReport();
  const row = format === 'csv' ? csvRow : (cells: readonly string[]) => cells.join('\t');
  if (format === 'csv') await printLines([row(COLUMNS)]);
  const add = async (links: readonly CheckedLink[]): Promise<void> => {
    for (const link of links) await printLines([row(cellsOf(link))]);
  };
  return { add, end: async () => {} };
}

function tableReport(): LinkReport {
  const rows: string[][] = [];
  const flush = async (): Promise<void> => {
    if (rows.length > 0) console.log(table(['Handle', 'Link', 'State', 'Detail'], rows.splice(0)));
  };
  const add = async (links: readonly CheckedLink[]): Promise<void> => {
    for (const { handle, url = '', target, state, detail } of links) {
      const link = printable(url) + (target ? `\n-> ${printable(target)}` : '');
      rows.push([printable(handle), link, state, printable(detail)]);
    }
    if (rows.length >= ROWS_PER_TABLE) await flush();
  };
  return { add, end: flush };
}
