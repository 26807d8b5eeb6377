// The batch file that reverses a rewrite.
import { isUtf8 } from 'node:buffer';
import { appendFileSync, closeSync, existsSync, fdatasyncSync, mkdirSync, openSync, writeSync } from 'node:fs';
import { dirname, format, join, parse, resolve } from 'node:path';
import {
  base64Json,
  formatReference,
  type HandleRecord,
  type HandleValue,
  HdlError,
  type ValueReference,
  valueToJson,
} from '@hdl/core';
import { fileError, PRIVATE_FILE_MODE, syncToDisk, writeFileAtomically } from '@hdl/core/node';
import { trim } from '../formats/fields.ts';

/** Becomes the file's AUTHENTICATE. A secret or a passphrase is never written. */
export interface KeyIdentity extends ValueReference {
  readonly keyFile: string;
}

interface Span {
  readonly start: number;
  readonly length: number;
}

/** Whether the text would be read back from the end of a batch line as it is. */
export function fitsOnALine(text: string): boolean {
  return text === trim(text) && text.isWellFormed() && !/\p{Cc}/u.test(text);
}

/** An earlier run's file is the only record of what that run changed, so it is never reused. */
function unusedName(path: string): string {
  const { dir, name, ext } = parse(path);
  let candidate = path;
  for (let n = 2; existsSync(candidate); n++) candidate = format({ dir, name: `${name}-${n}`, ext });
  return candidate;
}

export class UndoFile {
  /** Set once the file exists, which is only when there is something to reverse. */
  path: string | undefined;
  private descriptor = -1;
  private size = 0;
  private dataFiles = 0;
  private latest = new Map<HandleRecord, Span>();

  constructor(
    private readonly wantedPath: string,
    private readonly identity: KeyIdentity | undefined,
  ) {}

  /** When this returns, the blocks that restore these values are on disk. */
  add(records: readonly HandleRecord[]): void {
    if (records.length === 0) return;
    this.attempt(() => {
      const path = this.path ?? this.create();
      this.latest = new Map(records.map((record) => [record, this.append(this.block(record, path))]));
      fdatasyncSync(this.descriptor);
    });
  }

  /** Blanks a block of the latest `add` whose change was not made: running it could undo somebody else's work. */
  withdraw(record: HandleRecord): void {
    const span = this.latest.get(record);
    if (span) this.attempt(() => writeSync(this.descriptor, '\n'.repeat(span.length), span.start));
  }

  close(): void {
    if (!this.path) return;
    this.attempt(() => fdatasyncSync(this.descriptor));
    closeSync(this.descriptor);
  }

  private create(): string {
    const path = unusedName(resolve(this.wantedPath));
    this.descriptor = openSync(path, 'wx', PRIVATE_FILE_MODE);
    this.path = path;
    if (process.platform !== 'win32') syncToDisk(dirname(path));
    const { identity } = this;
    if (identity) this.append(`AUTHENTICATE PUBKEY:${formatReference(identity)}\n${resolve(identity.keyFile)}\n\n`);
    return path;
  }

  private append(text: string): Span {
    const span = { start: this.size, length: Buffer.byteLength(text) };
    appendFileSync(this.descriptor, text);
    this.size += span.length;
    return span;
  }

  private block({ handle, values }: HandleRecord, path: string): string {
    return `MODIFY ${handle}\n${values.map((value) => this.valueLine(value, path)).join('\n')}\n\n`;
  }

  /** Keeps to the forms that Handle.Net reads too, wherever they can hold the value. */
  private valueLine(value: HandleValue, path: string): string {
    const { index, type, ttl, data } = value;
    if (value.ttlType !== 0 || value.references.length > 0 || type.includes(' ') || !fitsOnALine(type)) {
      return JSON.stringify({ ...valueToJson({ ...value, timestamp: 0 }), data: base64Json(data) });
    }
    const fields = `${index} ${type} ${ttl | 0} ${value.permissions.toString(2).padStart(4, '0')}`;
    if (isUtf8(data) && fitsOnALine(data.toString())) return `${fields} UTF8 ${data.toString()}`;
    const dataFile = join(`${path}.data`, `${++this.dataFiles}`);
    const folderIsNew = mkdirSync(dirname(dataFile), { recursive: true }) !== undefined;
    if (folderIsNew && process.platform !== 'win32') syncToDisk(dirname(path));
    writeFileAtomically(dataFile, data, PRIVATE_FILE_MODE);
    return `${fields} FILE ${dataFile}`;
  }

  private attempt(action: () => unknown): void {
    try {
      action();
    } catch (cause) {
      throw cause instanceof HdlError ? cause : fileError('write', this.path ?? this.wantedPath, cause);
    }
  }
}
