import { printable } from '@hdl/core';
import { type Progress, showProgress } from './terminal.ts';

const LINE_EVERY_MS = 10_000;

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
    console.error(printable(line));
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
