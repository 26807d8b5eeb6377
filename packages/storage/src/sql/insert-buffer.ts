import type { SqlRunner } from './database.ts';
import type { Bound } from './driver.ts';
import { placeholders } from './statements.ts';

/** Few sizes make few prepared statements. */
const ROW_COUNTS = [128, 32, 8, 4, 3, 2, 1];
const MAX_HELD_ROWS = 1024;
/** Well within the smallest `max_allowed_packet` in use. */
const MAX_HELD_BYTES = 400_000;

function sizeOf(bound: Bound): number {
  if (typeof bound === 'string' || Buffer.isBuffer(bound)) return bound.length;
  return typeof bound === 'object' && bound ? bound.secret.length : 8;
}

/** A transaction that holds inserts back and sends them together, since round trips are what a write costs. */
export class InsertBuffer implements SqlRunner {
  private readonly session: SqlRunner;
  private readonly held = new Map<string, (readonly Bound[])[]>();
  private rows = 0;
  private bytes = 0;

  constructor(session: SqlRunner) {
    this.session = session;
  }

  /** `start` is the statement up to and with `values`. */
  async insert(start: string, row: readonly Bound[]): Promise<void> {
    const rows = this.held.get(start) ?? [];
    this.held.set(start, rows);
    rows.push(row);
    for (const bound of row) this.bytes += sizeOf(bound);
    if (++this.rows >= MAX_HELD_ROWS || this.bytes > MAX_HELD_BYTES) await this.flush();
  }

  /** It sees all that was inserted before it. */
  async query(...statement: Parameters<SqlRunner['query']>): ReturnType<SqlRunner['query']> {
    await this.flush();
    return this.session.query(...statement);
  }

  stream(...statement: Parameters<SqlRunner['stream']>): ReturnType<SqlRunner['stream']> {
    return this.session.stream(...statement);
  }

  async flush(): Promise<void> {
    for (const [start, rows] of this.held) {
      while (rows.length > 0) {
        const some = rows.splice(
          0,
          ROW_COUNTS.find((count) => count <= rows.length),
        );
        const values = some.map((row) => `(${placeholders(row.length)})`);
        await this.session.query(`${start} ${values.join(', ')}`, some.flat());
      }
    }
    this.rows = 0;
    this.bytes = 0;
  }
}
