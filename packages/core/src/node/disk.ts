import { type KeyObject, randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readFileSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { dirname, resolve } from 'node:path';
import { codeOf, HdlError, inSource, messageOf, UsageError } from '../errors.ts';
import { type DctObject, parseDct } from '../formats/dct.ts';
import { decodeText } from '../formats/text.ts';
import { MAX_SMALL_FILE_BYTES } from '../limits.ts';
import { decodeKeyFile, type PassphraseSource } from './key-files.ts';

export const PRIVATE_FILE_MODE = 0o600;

const REASONS: Readonly<Record<string, string>> = {
  ENOENT: 'there is no such file or folder',
  EACCES: 'permission is denied',
  EISDIR: 'it is a folder',
  ENOTDIR: 'part of the path is not a folder',
  ENOSPC: 'the disk is full',
  EROFS: 'the file system is read-only',
};

export function fileError(verb: 'read' | 'write', path: string, cause: unknown): HdlError {
  return new HdlError('FILE', `Cannot ${verb} ${path}: ${REASONS[codeOf(cause) ?? ''] ?? messageOf(cause)}.`, {
    cause,
  });
}

export function readSmallFile(path: string): Buffer {
  try {
    if (statSync(path).size > MAX_SMALL_FILE_BYTES)
      throw new Error(`it is over the limit of ${MAX_SMALL_FILE_BYTES >> 20} MB`);
    return readFileSync(path);
  } catch (cause) {
    throw fileError('read', path, cause);
  }
}

/** Reads a file, and names it in any complaint of `decode`. */
export function readFileAs<T>(path: string, decode: (file: Buffer) => T): T {
  const file = readSmallFile(path);
  return inSource(path, () => decode(file));
}

/** Handle.Net keeps the old file as NAME.safe while it writes, so that copy wins if it is there. */
export function readDctFile(path: string): DctObject {
  return readFileAs(existsSync(`${path}.safe`) ? `${path}.safe` : path, (file) => parseDct(decodeText(file)));
}

export async function readKeyFile(path: string, askPassphrase: PassphraseSource): Promise<KeyObject> {
  return decodeKeyFile(readSmallFile(path), askPassphrase).catch((error: unknown) =>
    inSource(path, () => {
      throw error;
    }),
  );
}

export async function readPrivateKeyFile(path: string, askPassphrase: PassphraseSource): Promise<KeyObject> {
  const key = await readKeyFile(path, askPassphrase);
  if (key.type === 'private') return key;
  throw new HdlError('PRIVATE_KEY_NEEDED', `${path} is a public key.`, {
    remedy: 'Give the private key, such as admpriv.bin.',
  });
}

/** After a crash the path holds the old content or the new, never a part. */
export function writeFileAtomically(path: string, content: Buffer | string, mode?: number): void {
  let temporary: string | undefined;
  try {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or pipe, such as /dev/stdout, is written to and not replaced.
    if (existing && !existing.isFile()) {
      writeFileSync(path, content);
      return;
    }
    const target = existing ? realpathSync(path) : path;
    temporary = `${target}.${randomBytes(6).toString('hex')}.tmp`;
    writeFileSync(temporary, content, { mode: mode ?? existing?.mode, flag: 'wx' });
    syncToDisk(temporary);
    renameSync(temporary, target);
    if (process.platform !== 'win32') syncToDisk(dirname(target));
  } catch (cause) {
    if (temporary) rmSync(temporary, { force: true });
    throw fileError('write', path, cause);
  }
}

/** Takes a file or a folder. */
export function syncToDisk(path: string): void {
  const descriptor = openSync(path, process.platform === 'win32' ? 'r+' : 'r');
  try {
    fsyncSync(descriptor);
  } finally {
    closeSync(descriptor);
  }
}

/** For commands in which one of these files would overwrite another. */
export function refuseSameFile(paths: readonly string[]): void {
  const identities = paths.map((path) => {
    if (!existsSync(path)) return resolve(path);
    const { dev, ino } = statSync(path, { bigint: true });
    return `${dev}:${ino}`;
  });
  const repeated = paths.find((_, n) => identities.indexOf(identities[n] ?? '') < n);
  if (repeated) throw new UsageError(`${repeated} would be overwritten by mistake: name another file.`);
}
