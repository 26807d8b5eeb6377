// Fills and reads stores through `hdl dbtool import` and `export`.
import { expect } from 'vitest';
import { hdl } from './hdl.ts';

export function recordLine(handle, address) {
  const data = { format: 'string', value: address };
  const values = [{ index: 1, type: 'URL', data, ttl: 86400, timestamp: '2020-01-02T03:04:05Z' }];
  return `${JSON.stringify({ handle, values })}\n`;
}

export const manyRecords = (count, tag = 'N') =>
  Array.from({ length: count }, (_, n) => recordLine(`12345/${tag}${n}`, `https://example.org/${tag}/${n}`)).join('');

export async function importInto(dir, input) {
  expect(await hdl(['dbtool', 'import', dir, '-'], { input })).toMatchObject({ status: 0 });
}

export async function exportOf(dir, options?) {
  const { status, stdout, stderr } = await hdl(['dbtool', 'export', dir], options);
  expect({ status, stderr }).toEqual({ status: 0, stderr: '' });
  return stdout;
}
