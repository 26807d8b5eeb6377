import { printLines } from '../terminal.ts';

/** For lines that were made printable before they were coloured. */
export async function printStyled(lines: readonly string[]): Promise<void> {
  if (!process.stdout.isTTY) await printLines(lines);
  else if (lines.length > 0) console.log(lines.join('\n'));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}
