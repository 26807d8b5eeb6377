import { Findings, type KeyTable, type Settings, setting } from '@hdl/core';
import { closest, distance } from 'fastest-levenshtein';
import { NAMED_LISTENER } from './listeners.ts';
import { allTables, TOP_TABLE } from './tables.ts';

const LISTENER_KEY = /^hdl_(udp|tcp|http).*_config$/;
/** The format has no comments, so people write them as keys. */
const COMMENT_KEY = /^[_#]*comment/i;

/** Warns of every key that will have no effect, unless that is harmless. */
export function warnOfUnusedKeys(block: Settings, table: KeyTable = TOP_TABLE): void {
  for (const key of block.names()) {
    const isListener = table === TOP_TABLE && LISTENER_KEY.test(key);
    const declared = isListener ? NAMED_LISTENER : Object.hasOwn(table.keys, key) ? table.keys[key] : undefined;
    if (declared?.unsupported) block.warn(key, `is ignored. ${declared.help.replaceAll('`', '')}`);
    if (declared?.inner) checkInner(block, key, declared.inner);
    if (!declared && !COMMENT_KEY.test(key)) block.warn(key, describeUnknownKey(key, table));
  }
}

/** A value that is no block is a problem only where the block is in use, and its reader says so. */
function checkInner(outer: Settings, key: string, table: KeyTable): void {
  for (const block of outer.notingIn(new Findings()).readOne(key, setting.blocks('', table))) {
    warnOfUnusedKeys(block.notingIn(outer.findings), table);
  }
}

function describeUnknownKey(key: string, table: KeyTable): string {
  const home = allTables().find(({ keys }) => Object.hasOwn(keys, key));
  if (home) return `has no effect here. It belongs ${home.place}`;
  const typed = key.slice(0, 100).trim().toLowerCase();
  const nearestIn = ({ keys }: KeyTable): string => closest(typed, Object.keys(keys));
  const gap = (candidate: KeyTable): number => distance(typed, nearestIn(candidate));
  const elsewhere = gap(table) > 3 ? allTables().find((other) => gap(other) <= 2) : undefined;
  const suggestion = elsewhere ? `"${nearestIn(elsewhere)}", ${elsewhere.place}` : `"${nearestIn(table)}"`;
  return `is an unknown setting, and is ignored. Did you mean ${suggestion}?`;
}
