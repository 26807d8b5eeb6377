import { createReadStream, type Stats, statSync } from 'node:fs';
import { readLines, type ValueReference } from '@hdl/core';
import { fileError, readSmallFile } from '@hdl/core/node';
import { type BatchEntry, readEntries } from './formats/index.ts';

export interface BatchFileOptions {
  /** What `-` stands for. The default is the process's own. */
  readonly standardInput?: AsyncIterable<Buffer> | undefined;
  readonly encoding?: string | undefined;
  /** The administrator of the handles in a table that names none. */
  readonly admin?: ValueReference | undefined;
}

const STANDARD_INPUT = '-';

export async function* readChunks(path: string, standardInput?: AsyncIterable<Buffer>): AsyncGenerator<Buffer> {
  try {
    yield* path === STANDARD_INPUT ? (standardInput ?? process.stdin) : createReadStream(path);
  } catch (cause) {
    throw fileError('read', path, cause);
  }
}

/** A batch file or table on disk, or standard input. */
export class BatchFile {
  /** Absent for a pipe, which can be read only once. */
  readonly stats: Stats | undefined;
  bytesRead = 0;
  linesRead = 0;

  /** Throws at once if there is no such file. */
  constructor(
    readonly path: string,
    private readonly options: BatchFileOptions = {},
  ) {
    try {
      const stats = path === STANDARD_INPUT ? undefined : statSync(path);
      if (stats?.isDirectory()) throw new Error('it is a folder');
      this.stats = stats?.isFile() ? stats : undefined;
    } catch (cause) {
      throw fileError('read', path, cause);
    }
  }

  /** Streams the entries, a chunk's worth at a time. The paths of FILE values start at the working directory. */
  entries(): AsyncGenerator<BatchEntry[]> {
    return readEntries(this.lines(), { readFile: readSmallFile, fileName: this.path, admin: this.options.admin });
  }

  private async *lines(): ReturnType<typeof readLines> {
    for await (const lines of readLines(this.chunks(), this.options)) {
      this.linesRead += lines.length;
      yield lines;
    }
  }

  private async *chunks(): AsyncGenerator<Buffer> {
    for await (const chunk of readChunks(this.path, this.options.standardInput)) {
      this.bytesRead += chunk.length;
      yield chunk;
    }
  }
}
