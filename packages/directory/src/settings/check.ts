import { type DctValue, isDctObject, Settings } from '@hdl/core';
import { closest, distance } from 'fastest-levenshtein';
import { placeholderIn } from '../placeholders.ts';
import type { Block } from './rule.ts';
import { allBlocks, LISTENER_BLOCK, TOP_BLOCK } from './table.ts';

const LISTENER_KEY = /^hdl_(udp|tcp|http).*_config$/;
/** The format has no comments, so people write them as keys. */
const COMMENT_KEY = /^[_#]*comment/i;
/** Where a placeholder would otherwise come to light only when the server first connects. */
const CONNECTION_KEYS = ['replication_authentication', 'replication_sites_handle', 'sql_login'];

/** Warns of every key that will have no effect, unless that is harmless. */
export function checkKeys(settings: Settings, block: Block = TOP_BLOCK): void {
  for (const [key, value] of Object.entries(settings.raw)) {
    if (block === TOP_BLOCK && LISTENER_KEY.test(key)) checkInner(settings, value, LISTENER_BLOCK);
    else if (Object.hasOwn(block.keys, key)) checkKnownKey(settings, block, key, value);
    else if (!COMMENT_KEY.test(key)) settings.warn(key, describeUnknownKey(key, block));
  }
}

function checkKnownKey(settings: Settings, block: Block, key: string, value: DctValue): void {
  const rule = block.keys[key];
  if (rule?.use === 'ignored' && rule.warn) settings.warn(key, `is ignored. ${rule.reason.replaceAll('`', '')}`);
  const placeholder = CONNECTION_KEYS.includes(key) && typeof value === 'string' && placeholderIn(value);
  if (placeholder) settings.reject(key, `still holds the placeholder ${placeholder}. Put the real value there`);
  const inner = block.inner?.[key];
  if (inner) checkInner(settings, value, inner);
}

function checkInner({ file, findings }: Settings, value: DctValue, block: Block): void {
  for (const raw of [value].flat().filter(isDctObject)) checkKeys(new Settings(raw, file, findings), block);
}

function describeUnknownKey(key: string, block: Block): string {
  const home = allBlocks().find(({ keys }) => Object.hasOwn(keys, key));
  if (home) return `has no effect here. It belongs ${home.place}`;
  const typed = key.slice(0, 100).trim().toLowerCase();
  const nearestIn = ({ keys }: Block): string => closest(typed, Object.keys(keys));
  const gap = (candidate: Block): number => distance(typed, nearestIn(candidate));
  const elsewhere = gap(block) > 3 ? allBlocks().find((other) => gap(other) <= 2) : undefined;
  const suggestion = elsewhere ? `"${nearestIn(elsewhere)}", ${elsewhere.place}` : `"${nearestIn(block)}"`;
  return `is an unknown setting, and is ignored. Did you mean ${suggestion}?`;
}
