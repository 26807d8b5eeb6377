/** A spreadsheet would run a cell that starts like a formula, so such a cell gets an apostrophe in front. */
export function csvRow(cells: readonly string[]): string {
  const asText = (cell: string): string => (/^(\s*[=+\-@]|[\t\r])/.test(cell) ? `'${cell}` : cell);
  // Some spreadsheets split at semicolons and tabs as well.
  const quoted = (cell: string): string => (/[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return cells.map((cell) => quoted(asText(cell))).join(',');
}
