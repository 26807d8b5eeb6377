import { once } from 'node:events';
import { printable } from '@hdl/core';
import { Chalk, supportsColor } from 'chalk';
import { Presets, SingleBar } from 'cli-progress';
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

export interface Progress {
  update(done: number, note?: string): void;
  stop(): void;
}

/** Draws on standard error, and only on a terminal. Without a total it counts. */
export function showProgress(label: string, total?: number): Progress {
  if (!process.stderr.isTTY) return { update: () => {}, stop: () => {} };
  const format = total === undefined ? `${label} {value} {note}` : `${label} {bar} {percentage}% {note}`;
  const bar = new SingleBar({ format, clearOnComplete: true, barsize: 30 }, Presets.shades_classic);
  bar.start(total ?? Number.MAX_SAFE_INTEGER, 0, { note: '' });
  return { update: (done, note = '') => bar.update(done, { note: printable(note) }), stop: () => bar.stop() };
}
