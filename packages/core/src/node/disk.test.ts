import { randomBytes } from 'node:crypto';
import { createReadStream, existsSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { scratchFile } from '../../../../test/support/batch.ts';
import { MAX_SMALL_FILE_BYTES } from '../limits.ts';
import { readSmallFile, readSmallStream } from './disk.ts';

describe.each([
  { reader: 'readSmallFile', read: async (path) => readSmallFile(path) },
  { reader: 'readSmallStream', read: (path) => readSmallStream(path, createReadStream(path)) },
])('$reader', ({ read }) => {
  test.each([0, 1, 200_000, MAX_SMALL_FILE_BYTES])('reads %d bytes', async (size) => {
    const content = randomBytes(size);
    expect((await read(scratchFile(content, 'input'))).equals(content)).toBe(true);
  });

  test('refuses one byte more', async () => {
    const path = scratchFile(Buffer.alloc(MAX_SMALL_FILE_BYTES + 1), 'input');
    await expect(read(path)).rejects.toThrow(`Cannot read ${path}: it is over the limit of 16 MB.`);
  });

  test.runIf(existsSync('/dev/zero'))('refuses a device that never ends', async () => {
    await expect(read('/dev/zero')).rejects.toThrow('Cannot read /dev/zero: it is over the limit of 16 MB.');
  });
});
