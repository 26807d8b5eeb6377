import { type Clock, type ErrorLog, HdlError, hasCode, messageOf } from '@hdl/core';

export interface SourceStatus {
  /** The source's queue, or the site's name if it has none. */
  readonly name: string;
  /** When the last poll began that brought all that the source had, as an ISO time. */
  readonly lastCompleteAt: string | null;
  /** The time since then, or since the start if there has been none. */
  readonly lagSeconds: number;
  /** Null once a later poll has succeeded. */
  readonly lastError: string | null;
  readonly lastErrorAt: string | null;
  readonly needsRedump: boolean;
}

interface Entry {
  completeAt?: number | undefined;
  failure?: { readonly message: string; readonly at: number; readonly needsDump: boolean } | undefined;
}

/** How pulling from each source goes. A failure is logged when it begins and when it ends, not in every round. */
export class Condition {
  private readonly entries = new Map<string, Entry>();
  private readonly startedAt: number;
  private readonly clock: Clock;
  private readonly errors: ErrorLog;
  private readonly dumpRemedy: string;

  constructor(errors: ErrorLog, dirPath: string, clock: Clock) {
    this.clock = clock;
    this.startedAt = clock();
    this.errors = errors;
    this.dumpRemedy = `Stop this server and run: hdl dumpfromprimary ${dirPath}`;
  }

  /** Forgets all other sources. `known` gives how far a source that is new here was read before the start. */
  track(names: readonly string[], known: (name: string) => number | undefined): void {
    for (const name of this.entries.keys()) if (!names.includes(name)) this.entries.delete(name);
    for (const name of names) if (!this.entries.has(name)) this.entries.set(name, { completeAt: known(name) });
  }

  succeeded(name: string, completeAt: number): void {
    if (this.entries.get(name)?.failure) this.errors.info(`Replication from ${name} works again.`);
    this.entries.set(name, { completeAt });
  }

  failed(name: string, error: unknown): void {
    const entry = this.entries.get(name) ?? {};
    const needsDump = hasCode(error, 'NEEDS_DUMP');
    const remedy = needsDump ? this.dumpRemedy : error instanceof HdlError && error.remedy;
    const message = remedy ? `${messageOf(error).replace(/\.?$/, '.')} ${remedy}` : messageOf(error);
    if (message !== entry.failure?.message) {
      this.errors.error(`Replication from ${name} failed: ${message}`, error instanceof HdlError ? undefined : error);
    }
    this.entries.set(name, { ...entry, failure: { message, at: this.clock(), needsDump } });
  }

  report(): SourceStatus[] {
    const iso = (time: number | undefined): string | null => (time ? new Date(time).toISOString() : null);
    return [...this.entries].map(([name, { completeAt, failure }]) => ({
      name,
      lastCompleteAt: iso(completeAt),
      lagSeconds: Math.max(0, Math.round((this.clock() - (completeAt ?? this.startedAt)) / 1000)),
      lastError: failure?.message ?? null,
      lastErrorAt: iso(failure?.at),
      needsRedump: failure?.needsDump ?? false,
    }));
  }
}
