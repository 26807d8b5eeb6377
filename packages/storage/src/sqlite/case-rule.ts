import { HdlError } from '@hdl/core';
import { LastChanges } from '../log/last-changes.ts';
import { run } from '../steps.ts';
import type { Connection } from './connection.ts';
import { Staging } from './dump.ts';
import { readFacts } from './format.ts';
import { SqliteRecords, whole } from './records.ts';

const COLLISIONS_SHOWN = 20;

/** Gives every handle its key under the other case rule, or refuses if two would get the same. Needs a transaction. */
export function changeCaseRule(connection: Connection, caseSensitive: boolean): void {
  if (readFacts(connection).case_sensitive === Number(caseSensitive)) return;
  const old = new SqliteRecords(connection, !caseSensitive);
  const staging = new Staging(connection, caseSensitive);
  staging.discard();
  staging.prepare();

  const shown: string[] = [];
  let collisions = 0;
  for (const record of old.all()) {
    const other = staging.records.find(record.handle);
    if (!other) staging.records.put(whole(record), undefined);
    else if (++collisions <= COLLISIONS_SHOWN) shown.push(`- ${other.handle} and ${record.handle}`);
  }
  if (collisions > 0) {
    if (collisions > shown.length) shown.push(`- and ${collisions - shown.length} more`);
    const problem = `"case_sensitive" is now "no", but ${connection.path} has handles that differ only in case:`;
    throw new HdlError('CASE_COLLISION', [problem, ...shown].join('\n'), {
      remedy: 'Set "case_sensitive" back to "yes". To turn it off, first delete one handle of each pair.',
    });
  }

  for (const prefix of old.homedPrefixes()) staging.records.setHomed(prefix, true);
  void run(staging.lastChanges.offerAllOf(new LastChanges(connection.log, !caseSensitive)));
  staging.swapIn();
  connection.statement('UPDATE store SET case_sensitive = ?').run(Number(caseSensitive));
}
