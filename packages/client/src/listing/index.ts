import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { readLines, toPrefixHandle } from '@hdl/core';
import { type Credentials, fileError, PRIVATE_FILE_MODE } from '@hdl/core/node';
import type { Resolver } from '../resolver-types.ts';

const CHUNK_BYTES = 65_536;

/** A prefix's handles, kept on disk: a slow job over millions holds neither the server's listing open nor them in memory. */
export class Listing {
  private constructor(
    private readonly file: FileHandle,
    readonly count: number,
  ) {}

  static async of(prefix: string, resolver: Resolver, credentials: Credentials): Promise<Listing> {
    const path = join(tmpdir(), `hdl-list-${randomUUID()}`);
    const cannotWrite = (cause: unknown): never => {
      throw fileError('write', path, cause);
    };
    const file = await open(path, 'wx+', PRIVATE_FILE_MODE).catch(cannotWrite);
    try {
      // Without a name the file goes with the process, however that ends.
      await rm(path);
      let count = 0;
      let text = '';
      for await (const name of resolver.list(
        { kind: 'listHandles', handle: toPrefixHandle(prefix) },
        { credentials },
      )) {
        count++;
        text += `${JSON.stringify(name)}\n`;
        if (text.length < CHUNK_BYTES) continue;
        await file.appendFile(text).catch(cannotWrite);
        text = '';
      }
      await file.appendFile(text).catch(cannotWrite);
      return new Listing(file, count);
    } catch (error) {
      await file.close();
      throw error;
    }
  }

  /** The handles from the start, at most `size` at a time. */
  async *groups(size: number): AsyncGenerator<string[]> {
    for await (const lines of readLines(this.chunks())) {
      for (let at = 0; at < lines.length; at += size) {
        yield lines.slice(at, at + size).map(({ text }) => JSON.parse(text) as string);
      }
    }
  }

  close(): Promise<void> {
    return this.file.close();
  }

  private async *chunks(): AsyncGenerator<Buffer> {
    for (let position = 0; ; ) {
      const { buffer, bytesRead } = await this.file.read(Buffer.alloc(CHUNK_BYTES), 0, CHUNK_BYTES, position);
      if (bytesRead === 0) return;
      position += bytesRead;
      yield buffer.subarray(0, bytesRead);
    }
  }
}
