import { join } from 'node:path';
import { type ErrorLog, HdlError, MAX_HANDLE_BYTES, messageOf, printable, type ValueReference } from '@hdl/core';
import type { LogConfig } from '@hdl/directory';
import { LogClock } from './clock.ts';
import { FloodGuard } from './flood-guard.ts';
import { LogFile } from './log-file.ts';

const Level = { info: 25, warning: 50, error: 75 } as const;
const MAX_MESSAGE_LENGTH = 4096;
const SPECIAL_IN_HANDLE = /[ %"&?#\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;
const PLAIN_HANDLE = /^[!$'->@-~]{1,255}$/;
const PLAIN_ADDRESS = /^[\w.:%-]{1,64}$/;

/** Opens access.log and error.log. Trouble with either is reported, and never thrown. */
export function openLogs(config: LogConfig): Logs {
  const clock = new LogClock(config);
  const pathOf = (name: string) => (): string => join(config.folder, name + clock.fileSuffix);
  const errorFile = new LogFile(pathOf('error.log'), (trouble) => console.error(trouble));
  const accessFile = new LogFile(pathOf('access.log'), (trouble) => errors.error(trouble));
  clock.beforeNewPeriod = () => {
    errorFile.endBatch();
    accessFile.endBatch();
  };

  const note = (level: number, text: string): void => {
    errorFile.append(`${clock.stamp(Date.now())} ${level} ${text}\n`);
    errorFile.endBatch();
  };
  const flood = new FloodGuard((count) => note(Level.warning, `${count} more warnings and errors were left out.`));
  const errors: ErrorLog = {
    info: (message) => note(Level.info, oneLine(message)),
    warn: (message) => flood.admit(() => note(Level.warning, oneLine(message))),
    error: (message, cause) => flood.admit(() => note(Level.error, oneLine(message) + describeCause(cause))),
  };
  return {
    errors,
    access(entry) {
      const now = Date.now();
      accessFile.append(accessLine(entry, clock.stamp(now), now));
    },
    async close() {
      await accessFile.close();
      flood.endPeriod();
      await errorFile.close();
    },
  };
}

function accessLine(entry: AccessEntry, stamp: string, now: number): string {
  const { address, identity, handle } = entry;
  // Behind a reverse proxy the address is the text of a header.
  const from = PLAIN_ADDRESS.test(address) ? address : escapeField(address || '-');
  const outcome = `${entry.opCode} ${entry.responseCode} ${Math.max(0, now - entry.startedAt)}ms`;
  const admin = identity ? `adm=${identity.index}:${escapeField(identity.handle)}` : '';
  return `${from} ${entry.kind} ${stamp} ${outcome} ${admin} ${handle ? escapeField(handle) : '/'}\n`;
}

function escapeField(text: string): string {
  if (PLAIN_HANDLE.test(text)) return text;
  return text.slice(0, MAX_HANDLE_BYTES).replace(SPECIAL_IN_HANDLE, encodeURIComponent);
}

function oneLine(text: string): string {
  return printable(text.slice(0, MAX_MESSAGE_LENGTH).replace(/\s*\n\s*/g, ' '));
}

function describeCause(cause: unknown): string {
  if (cause === undefined) return '';
  if (cause instanceof HdlError) return ` ${oneLine([cause.message, cause.remedy].filter(Boolean).join(' '))}`;
  const stack = (cause instanceof Error && cause.stack) || messageOf(cause);
  // Indented, so that no text in a message can pass for an entry.
  const lines = stack.slice(0, MAX_MESSAGE_LENGTH).split('\n');
  return lines.map((line) => `\n\t${printable(line)}`).join('');
}

export interface AccessEntry {
  readonly address: string;
  /** Such as `UDP:HDL(2.11)`, `HTTP:HDLApi` or `HTTP:HDLProxy`. */
  readonly kind: string;
  readonly opCode: number;
  readonly responseCode: number;
  /** `Date.now()` when the request arrived. */
  readonly startedAt: number;
  readonly identity: ValueReference | undefined;
  readonly handle: string | undefined;
}

/** Writing never throws and never waits for the disk. */
export interface Logs {
  readonly errors: ErrorLog;
  access(entry: AccessEntry): void;
  close(): Promise<void>;
}
