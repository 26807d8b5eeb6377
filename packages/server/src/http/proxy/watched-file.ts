import { statSync } from 'node:fs';
import { messageOf } from '@hdl/core';
import { fileError, readFileAs } from '@hdl/core/node';
import type { Complain } from '../../logs/flood-guard.ts';

/** Gives `undefined` while the file cannot be read. */
export type WatchedFile<T> = () => T | undefined;

function versionOf(path: string): string {
  try {
    const { mtimeMs, ctimeMs, size } = statSync(path);
    return `${mtimeMs} ${ctimeMs} ${size}`;
  } catch (cause) {
    return fileError('read', path, cause).message;
  }
}

/** Reads the file now, and again whenever it has changed. */
export function watchFile<T>(path: string, decode: (file: Buffer) => T, complain: Complain): WatchedFile<T> {
  let version: string | undefined;
  let content: T | undefined;
  const read = (): T | undefined => {
    const current = versionOf(path);
    if (current === version) return content;
    version = current;
    try {
      content = readFileAs(path, decode);
    } catch (error) {
      content = undefined;
      complain(messageOf(error));
    }
    return content;
  };
  read();
  return read;
}
