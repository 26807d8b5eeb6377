import { closeSync, existsSync, openSync, readSync } from 'node:fs';
import { HdlError } from '@hdl/core';
import { fileError } from '@hdl/core/node';

const FIRST_BYTES = { export: '{"h', backup: 'SQLite format 3' };

/** A slip of the hand must not put an export or a backup in the place of a key or config.dct. */
export function requireReplaceable(path: string, kind: keyof typeof FIRST_BYTES): void {
  if (!existsSync(path) || ['', FIRST_BYTES[kind]].includes(startOf(path, FIRST_BYTES[kind].length))) return;
  throw new HdlError('FILE', `${path} exists, and is not an earlier ${kind}.`, { remedy: 'Name another file.' });
}

function startOf(path: string, length: number): string {
  const start = Buffer.alloc(length);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    return start.toString('latin1', 0, readSync(descriptor, start, { position: 0 }));
  } catch (cause) {
    throw fileError('write', path, cause);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}
