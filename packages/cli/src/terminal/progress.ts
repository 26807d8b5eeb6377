import { printable } from '@hdl/core';
import { Presets, SingleBar } from 'cli-progress';
import { say } from './messages.ts';

const LINE_EVERY_MS = 10_000;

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

/** Counts handles through the steps of a long job: in place on a terminal, and in a line now and then elsewhere. */
export class CountingProgress {
  private step: string | undefined;
  private bar: Progress | undefined;
  private lastLineAt = Date.now();

  count(step: string, handles: number): void {
    if (step !== this.step) {
      this.stop();
      this.step = step;
      this.bar = showProgress(`${step}:`);
    }
    this.bar?.update(handles, 'handles');
    if (process.stderr.isTTY || Date.now() - this.lastLineAt < LINE_EVERY_MS) return;
    this.lastLineAt = Date.now();
    console.error(`${step}: ${handles} handles`);
  }

  say(line: string): void {
    this.stop();
    say(line);
  }

  warn(message: string): void {
    this.say(`Warning: ${message}`);
  }

  stop(): void {
    this.bar?.stop();
    this.step = undefined;
    this.bar = undefined;
  }
}
