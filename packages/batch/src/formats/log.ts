// The log, in the lines that scripts written for Handle.Net parse.
import { printable } from '@hdl/core';
import { type BatchEntry, OPERATION_NAMES } from './entries.ts';

export interface Totals {
  succeeded: number;
  /** The operations, invalid ones included. */
  total: number;
  /** The FAILURE and INVALID lines. */
  faults: number;
}

export interface Result {
  readonly entry: BatchEntry;
  /** Why the operation failed. */
  readonly failure?: string | undefined;
}

/** Counts a result, and gives its line with the line end. AUTHENTICATE and SESSIONSETUP have none. */
export function logResult({ entry, failure }: Result, totals: Totals): string {
  if (entry.kind === 'authenticate' || entry.kind === 'session') return '';
  if (entry.kind === 'invalid') {
    totals.faults++;
    if (entry.counted) totals.total++;
    return `==>INVALID[${entry.line}]: ${printable(entry.reason)}\n`;
  }
  totals.total++;
  const subject = `[${entry.line}]: ${OPERATION_NAMES[entry.request.kind]}:${printable(entry.request.handle)}`;
  if (failure === undefined) {
    totals.succeeded++;
    return `==>SUCCESS${subject}\n`;
  }
  totals.faults++;
  return `==>FAILURE${subject}: ${printable(failure)}\n`;
}

/** What the log's line says, as fields. */
export function resultToJson({ entry, failure }: Result): object | undefined {
  const { line } = entry;
  if (entry.kind === 'authenticate' || entry.kind === 'session') return undefined;
  if (entry.kind === 'invalid') return { line, result: 'invalid', reason: entry.reason };
  const { kind, handle } = entry.request;
  const result = failure === undefined ? 'success' : 'failure';
  return { line, result, operation: OPERATION_NAMES[kind], handle, reason: failure };
}

export function logOpening(start: Date): string {
  return `Start Time: ${javaDate(start)}\n`;
}

/** The speed is that of this run alone, which did `operations` of the total. */
export function logClosing(totals: Totals, run: { start: Date; lines: number; operations: number }): string {
  const finish = new Date();
  const seconds = Math.max(1, finish.getTime() - run.start.getTime()) / 1000;
  const speed = (run.operations / seconds).toFixed(1);
  return `Successes/Total Entries: ${totals.succeeded}/${totals.total}
Batch File Lines: ${run.lines}
Finish Time: ${javaDate(finish)}
This batch took ${Math.floor(seconds)} seconds to complete at an average speed of ${speed} operations/second
`;
}

/** Such as `Mon Dec 21 06:06:49 UTC 2026`, in local time. */
function javaDate(date: Date): string {
  const [weekday, month, day, year, time] = date.toString().split(' ');
  const zone = date.toLocaleTimeString('en-US', { timeZoneName: 'short' }).split(/\s/).at(-1);
  return `${weekday} ${month} ${day} ${time} ${zone} ${year}`;
}
