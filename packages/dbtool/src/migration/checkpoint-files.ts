// The text files that a Berkeley DB server writes when it is asked for a checkpoint.
import { createReadStream, readdirSync } from 'node:fs';
import { join } from 'node:path';
import {
  decodeUtf8Losslessly,
  HdlError,
  inSource,
  type Line,
  MalformedError,
  parseHex,
  readLines,
  WireReader,
} from '@hdl/core';
import { fileError } from '@hdl/core/node';
import { type DumpRecord, readStoredValues } from '@hdl/replication';

export interface CheckpointFiles {
  readonly handles: string;
  readonly prefixes: string;
}

/** The date, then the hour and minute as one number. Where a file name cannot have the colon, copying has changed it. */
const HANDLES_FILE = /^handles-(\d{8})\D(\d{1,4})\.dump$/;

export function newestCheckpoint(folder: string): string | undefined {
  const timeOf = (name: string): number => {
    const [, date, time] = HANDLES_FILE.exec(name) ?? [];
    return Number(date) * 10_000 + Number(time);
  };
  const [newest] = readdirSync(folder)
    .filter((name) => HANDLES_FILE.test(name))
    .sort((a, b) => timeOf(b) - timeOf(a));
  return newest && join(folder, newest);
}

export async function* readCheckpoint(files: CheckpointFiles): AsyncGenerator<DumpRecord[]> {
  yield* readEntries(files.prefixes, (handle, data) => {
    if (data.length > 0) throw new MalformedError('This is a handle, but the file should list homed prefixes.');
    return { kind: 'prefix', handle };
  });
  yield* readEntries(files.handles, (handle, data) => {
    const input = new WireReader(data);
    const values = readStoredValues(input);
    input.expectEnd('the values');
    return { kind: 'handle', handle, values };
  });
}

type Decode = (key: string, data: Buffer) => DumpRecord;

async function* readEntries(file: string, decode: Decode): AsyncGenerator<DumpRecord[]> {
  const parser = new EntryParser(decode);
  try {
    for await (const lines of readLines(createReadStream(file))) {
      yield lines.flatMap((line) => inSource(`${file}, line ${line.number}`, () => parser.take(line)) ?? []);
    }
  } catch (cause) {
    throw cause instanceof HdlError ? cause : fileError('read', file, cause);
  }
  if (parser.part === 'header')
    throw new MalformedError(`${file} is not a checkpoint file: it has no line HEADER=END.`);
  if (parser.part === 'data') {
    throw new MalformedError(`${file} is cut short: it has no line DATA=END.`, {
      remedy: 'If the server is still writing it, wait. Otherwise make a new checkpoint.',
    });
  }
}

class EntryParser {
  part: 'header' | 'data' | 'end' = 'header';
  private readonly decode: Decode;
  private key: string | undefined;

  constructor(decode: Decode) {
    this.decode = decode;
  }

  take({ text, problem }: Line): DumpRecord | undefined {
    if (problem) throw new MalformedError(`The line ${problem}.`);
    const content = text.trim();
    if (this.part === 'data' && content !== 'DATA=END') return this.takeData(content);
    if (this.key !== undefined) throw new MalformedError(`The data of ${this.key} is missing.`);
    if (this.part === 'end' && content) throw new MalformedError('There is more after the line DATA=END.');
    if (content === 'format=print') throw new MalformedError('Only dumps in hex (format=bytevalue) can be read.');
    if (this.part === 'data') this.part = 'end';
    else if (content === 'HEADER=END') this.part = 'data';
    return undefined;
  }

  /** Lines alternate between a key and its data. Data may be empty, and a key cannot. */
  private takeData(hex: string): DumpRecord | undefined {
    const { key } = this;
    this.key = key === undefined && hex ? decodeUtf8Losslessly(parseHex(hex)) : undefined;
    return key === undefined ? undefined : this.decode(key, parseHex(hex));
  }
}
