import { once } from 'node:events';
import { printable } from '@hdl/core';
import { Chalk, supportsColor } from 'chalk';
import Table from 'cli-table3';

export const colour = new Chalk({
  level: process.env.NO_COLOR || !process.stdout.isTTY || !supportsColor ? 0 : supportsColor.level,
});

/** Cells are other people's text: all but their line breaks is made printable. */
export function table(head: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const drawn = new Table({
    head: head.map((title) => colour.bold(title)),
    style: { head: [], border: [], compact: true },
  });
  drawn.push(...rows.map((row) => row.map((cell) => String(cell).split('\n').map(printable).join('\n'))));
  return drawn.toString();
}

/** Writes result lines, and waits while the reader is behind. A pipe gets the text as it is; a terminal gets it printable. */
export async function printLines(lines: readonly string[]): Promise<void> {
  if (lines.length === 0) return;
  const text = `${(process.stdout.isTTY ? lines.map(printable) : lines).join('\n')}\n`;
  if (!process.stdout.write(text)) await once(process.stdout, 'drain');
}

/** For lines that were made printable before they were coloured. */
export async function printStyled(lines: readonly string[]): Promise<void> {
  if (!process.stdout.isTTY) await printLines(lines);
  else if (lines.length > 0) console.log(lines.join('\n'));
}

export function counted(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Prints one JSON object whose list is written as it grows, so that a long report needs no memory. */
export class JsonReport {
  /** The last line so far. It gets a comma only if an item follows. */
  private held: string;
  private empty = true;

  constructor(listName: string) {
    this.held = `{${JSON.stringify(listName)}: [`;
  }

  async add(items: readonly object[]): Promise<void> {
    const lines: string[] = [];
    for (const item of items) {
      lines.push(this.empty ? this.held : `${this.held},`);
      this.held = `  ${JSON.stringify(item)}`;
      this.empty = false;
    }
    await printLines(lines);
  }

  end(summary: object): Promise<void> {
    return printLines([this.held, `], "summary": ${JSON.stringify(summary)}}`]);
  }
}
