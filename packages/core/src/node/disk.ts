import { type KeyObject, randomBytes } from 'node:crypto';
import {
  closeSync,
  existsSync,
  fsyncSync,
  openSync,
  readSync,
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
const CHUNK_BYTES = 65_536;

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

/** Counts what arrives, because a pipe or a device does not tell its size. */
class SmallFile {
  private room = Buffer.alloc(0);
  private length = 0;

  get content(): Buffer {
    return this.room.subarray(0, this.length);
  }

  add(chunk: Buffer): void {
    const length = this.length + chunk.length;
    if (length > MAX_SMALL_FILE_BYTES) throw new Error(`it is over the limit of ${MAX_SMALL_FILE_BYTES >> 20} MB`);
    if (length > this.room.length) this.room = Buffer.concat([this.room], Math.max(length, 2 * this.room.length));
    this.length += chunk.copy(this.room, this.length);
  }
}

export function readSmallFile(path: string): Buffer {
  const file = new SmallFile();
  const chunk = Buffer.allocUnsafe(CHUNK_BYTES);
  let descriptor: number | undefined;
  try {
    descriptor = openSync(path, 'r');
    for (let count = readSync(descriptor, chunk); count > 0; count = readSync(descriptor, chunk)) {
      file.add(chunk.subarray(0, count));
    }
    return file.content;
  } catch (cause) {
    throw fileError('read', path, cause);
  } finally {
    if (descriptor !== undefined) closeSync(descriptor);
  }
}

/** The same for a stream, such as standard input. */
export async function readSmallStream(name: string, source: AsyncIterable<Buffer>): Promise<Buffer> {
  const file = new SmallFile();
  try {
    for await (const chunk of source) file.add(chunk);
    return file.content;
  } catch (cause) {
    throw fileError('read', name, cause);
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

export function isSameFile(a: string, b: string): boolean {
  const [first, second] = [a, b].map((path) => statSync(path, { bigint: true, throwIfNoEntry: false }));
  return first !== undefined && first.dev === second?.dev && first.ino === second.ino;
}

/** For commands in which one of these files would overwrite another. */
export function refuseSameFile(paths: readonly string[]): void {
  const clash = (a: string, b: string): boolean =>
    existsSync(a) && existsSync(b) ? isSameFile(a, b) : resolve(a) === resolve(b);
  const repeated = paths.find((path, n) => paths.slice(0, n).some((earlier) => clash(earlier, path)));
  if (repeated) throw new UsageError(`${repeated} would be overwritten by mistake: name another file.`);
}
