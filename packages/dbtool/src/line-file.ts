import { closeSync, existsSync, openSync, realpathSync, renameSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname } from 'node:path';
import { HdlError } from '@hdl/core';
import { fileError, PRIVATE_FILE_MODE, syncToDisk } from '@hdl/core/node';
import { requireReplaceable } from './open.ts';

/** Streams lines into a file that only its owner can read, and counts them. After a crash it is as it was, or complete. */
export async function writePrivateLines(
  path: string,
  source: AsyncIterable<readonly string[]>,
  onProgress: (lines: number) => void,
): Promise<number> {
  let partial: string | undefined;
  try {
    // A device or pipe, such as /dev/stdout, is written to and not replaced.
    if (existsSync(path) && !statSync(path).isFile()) return await fill(path, 'w', source, onProgress);
    requireReplaceable(path, 'export');
    const target = existsSync(path) ? realpathSync(path) : path;
    partial = `${target}.partial`;
    rmSync(partial, { force: true });
    const count = await fill(partial, 'wx', source, onProgress);
    syncToDisk(partial);
    renameSync(partial, target);
    if (process.platform !== 'win32') syncToDisk(dirname(target));
    return count;
  } catch (cause) {
    if (partial && existsSync(partial)) rmSync(partial);
    throw cause instanceof HdlError ? cause : fileError('write', path, cause);
  }
}

async function fill(
  path: string,
  flags: string,
  source: AsyncIterable<readonly string[]>,
  onProgress: (lines: number) => void,
): Promise<number> {
  const descriptor = openSync(path, flags, PRIVATE_FILE_MODE);
  let count = 0;
  try {
    for await (const lines of source) {
      writeFileSync(descriptor, lines.map((line) => `${line}\n`).join(''));
      count += lines.length;
      onProgress(count);
    }
  } finally {
    closeSync(descriptor);
  }
  return count;
}
