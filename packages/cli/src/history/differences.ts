import type { LeftOut, ShownValue, ValueChange } from '@hdl/client/rest';
import { ALL_RIGHTS, type DataJson, DEFAULT_TTL, formatReference, nameRights, printable } from '@hdl/core';
import { colour } from '../terminal/output.ts';

/** One line for each side of each change, coloured on a terminal. */
export function differenceLines(changes: readonly ValueChange[]): string[] {
  return changes.flatMap(({ before, after }) => [
    ...(before ? [colour.red(`  - ${describeValue(before)}`)] : []),
    ...(after ? [colour.green(`  + ${describeValue(after)}`)] : []),
  ]);
}

export function describeValue(value: ShownValue): string {
  const { index, type, ttl, permissions, references } = value;
  const details = [
    ttl !== DEFAULT_TTL && `ttl ${ttl}`,
    permissions && `permissions ${permissions}`,
    references && `references ${references.map(formatReference).join(' ')}`,
  ].filter(Boolean);
  const data = 'data' in value ? describeData(value.data) : '(hidden)';
  return printable(`${index} ${type} ${data}${details.length > 0 ? `  [${details.join(', ')}]` : ''}`);
}

function describeData(data: DataJson): string {
  switch (data.format) {
    case 'string':
      return data.value;
    case 'base64':
      return `base64:${data.value}`;
    case 'admin': {
      const rights = Number.parseInt(data.value.permissions, 2);
      return `${formatReference(data.value)} (${rights === ALL_RIGHTS ? 'all rights' : nameRights(rights).join(', ') || 'no rights'})`;
    }
    case 'vlist':
      return data.value.map(formatReference).join(', ');
    case 'key':
    case 'site':
      return JSON.stringify(data.value);
  }
}

/** `remedy` says how to get the values that are left out for safety. */
export function leftOutLines(leftOut: readonly LeftOut[] = [], remedy: string): string[] {
  const describe = (item: LeftOut): string =>
    item.reason === 'access'
      ? `${item.index} ${item.type}, which was replaced or removed`
      : 'private values that you could not read then';
  const lines = leftOut.map((item) => `  left out: ${describe(item)}`);
  if (leftOut.some(({ reason }) => reason === 'access')) lines.push(`  ${remedy}`);
  return lines.map((line) => colour.yellow(printable(line)));
}
