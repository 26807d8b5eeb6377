import {
  closeSync,
  existsSync,
  openSync,
  readSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname } from 'node:path';
import { fileError, HdlError, PRIVATE_FILE_MODE, syncToDisk } from '@hdl/core';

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
    const target = existsSync(path) ? requireReplaceable(realpathSync(path)) : path;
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

/** A slip of the hand must not put an export in the place of a store, a key or config.dct. */
function requireReplaceable(path: string): string {
  const isExport = statSync(path).size === 0 || startOf(path, 3) === '{"h';
  if (isExport) return path;
  throw new HdlError('FILE', `${path} exists, and is not an earlier export.`, { remedy: 'Name another file.' });
}

function startOf(path: string, length: number): string {
  const start = Buffer.alloc(length);
  const descriptor = openSync(path, 'r');
  try {
    return start.toString('latin1', 0, readSync(descriptor, start));
  } finally {
    closeSync(descriptor);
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
