import { HdlError, type ProtocolName } from '@hdl/core';

/** What came of asking one interface several times. */
export interface Probe {
  readonly address: string;
  readonly protocol: ProtocolName;
  readonly port: number;
  readonly passed: boolean;
  /** Absent if nothing was answered. */
  readonly averageMs: number | undefined;
  readonly lossPercent: number;
  readonly cause: string | undefined;
}

export interface Check {
  readonly verdict: 'pass' | 'warning' | 'fail' | 'skipped';
  readonly finding: string;
  readonly fix?: string | undefined;
}

export interface Report {
  readonly test: 'Client' | 'Server' | 'Write';
  readonly probes: readonly Probe[];
  readonly checks: readonly Check[];
}

export const pass = (finding: string): Check => ({ verdict: 'pass', finding });
export const skip = (finding: string): Check => ({ verdict: 'skipped', finding });
export const warning = (finding: string, fix?: string): Check => ({ verdict: 'warning', finding, fix });
export const fail = (finding: string, fix?: string): Check => ({ verdict: 'fail', finding, fix });

/** Turns an error that a user can fix into a failed check. Any other is a bug, and is thrown on. */
export function failureOf(error: unknown, context = ''): Check {
  if (!(error instanceof HdlError)) throw error;
  return fail(context + error.message, error.remedy);
}

export function hasFailed({ probes, checks }: Report): boolean {
  return probes.some(({ passed }) => !passed) || checks.some(({ verdict }) => verdict === 'fail');
}
