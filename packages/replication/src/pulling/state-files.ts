// The store holds the positions. These files show them, and the puller's condition, to operators and tools.
import { existsSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { formatDct, inSource } from '@hdl/core';
import { readDctFile, writeFileAtomically } from '@hdl/core/node';
import { FileName, type ServerDirectory } from '@hdl/directory';
import { hasJavaStorage } from '@hdl/storage';
import { type Positions, positionsFromDct, positionsToDct } from '../streams/positions.ts';

const REDUMP_FILE = 'SERVER_NEEDS_REDUMP.txt';

export class StateFiles {
  private readonly folder: string;
  /** Beside Handle.Net's database, txnstat.dct is Handle.Net's: moving it on would make that server skip changes. */
  private readonly positionsFile: string | undefined;

  constructor({ path, store }: ServerDirectory) {
    this.folder = path;
    const isJavas = hasJavaStorage(store);
    this.positionsFile = isJavas ? undefined : join(path, FileName.replicationStatus);
  }

  readPositions(): Positions {
    const file = this.positionsFile;
    if (!file || !existsSync(file)) return new Map();
    const content = readDctFile(file);
    return inSource(file, () => positionsFromDct(content));
  }

  writePositions(positions: Positions): void {
    if (!this.positionsFile || positions.size === 0) return;
    writeFileAtomically(this.positionsFile, formatDct(positionsToDct(positions)));
    rmSync(`${this.positionsFile}.safe`, { force: true });
  }

  /** Should a promoted mirror become a mirror again, it must not go on from where it once was. */
  forgetPositions(): void {
    if (this.positionsFile) rmSync(this.positionsFile, { force: true });
  }

  writeStatus(status: object): void {
    writeFileAtomically(join(this.folder, FileName.replicationCondition), `${JSON.stringify(status, null, 2)}\n`);
  }

  /** No reasons remove the file. */
  writeRedumpNotice(reasons: readonly string[]): void {
    const file = join(this.folder, REDUMP_FILE);
    if (reasons.length === 0) rmSync(file, { force: true });
    else writeFileAtomically(file, `${reasons.join('\n')}\n`);
  }

  forgetCondition(): void {
    for (const name of [FileName.replicationCondition, REDUMP_FILE]) rmSync(join(this.folder, name), { force: true });
  }
}
