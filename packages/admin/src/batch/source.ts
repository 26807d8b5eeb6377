// A batch file in the browser. Its paths can only mean files that the user has chosen with it.
import { type BatchEntry, readEntries } from '@hdl/batch/formats';
import { HdlError, readLines, type ValueReference } from '@hdl/core';
import { bytesOf } from '../ui/files.ts';

const CHUNK_BYTES = 1 << 16;

async function* chunksOf(file: Blob): AsyncGenerator<Buffer> {
  for (let start = 0; start < file.size; start += CHUNK_BYTES) {
    yield Buffer.from(await file.slice(start, start + CHUNK_BYTES).arrayBuffer());
  }
}

export interface BatchInput {
  readonly file: File;
  readonly companions: readonly File[];
  readonly encoding: string;
}

export class BatchSource {
  private readonly pathsByName = new Map<string, string>();
  /** Set once two paths end in the same name: a browser knows files by name alone, so one would get the wrong file. */
  clash: string | undefined;

  private constructor(
    private readonly input: BatchInput,
    private readonly companions: ReadonlyMap<string, Buffer>,
    private readonly admin: ValueReference | undefined,
  ) {}

  /** `admin` administers the handles of a table that names nobody. */
  static async open(input: BatchInput, admin: ValueReference | undefined): Promise<BatchSource> {
    const companions = await Promise.all(
      input.companions.map(async (file) => [file.name, await bytesOf(file)] as const),
    );
    return new BatchSource(input, new Map(companions), admin);
  }

  readonly readFile = (path: string): Buffer => {
    const name = path.split(/[/\\]/).at(-1) ?? '';
    const earlier = this.pathsByName.get(name) ?? path;
    if (earlier !== path) this.clash ??= `${earlier} and ${path}`;
    const bytes = this.companions.get(name);
    if (!bytes) throw new HdlError('NO_FILE', `${name} is not among the chosen files.`);
    this.pathsByName.set(name, path);
    return bytes;
  };

  async *entries(): AsyncGenerator<BatchEntry> {
    const { file, encoding } = this.input;
    const options = { readFile: this.readFile, fileName: file.name, admin: this.admin };
    for await (const entries of readEntries(readLines(chunksOf(file), { encoding }), options)) yield* entries;
  }
}
