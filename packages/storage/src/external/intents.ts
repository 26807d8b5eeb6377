import { createHash } from 'node:crypto';
import { existsSync, readFileSync, statSync, truncateSync } from 'node:fs';
import { open } from 'node:fs/promises';
import { encodeValues, type HandleValue, sortedByIndex, toPrefixHandle } from '@hdl/core';
import { fileError, PRIVATE_FILE_MODE } from '@hdl/core/node';
import { syncFolderOf } from '../backup-files.ts';
import { StoreUnavailableError } from '../errors.ts';
import type { Effect } from '../log/writing.ts';
import type { Change } from '../store.ts';
import type { SourceReader } from './source.ts';

export interface Intent {
  readonly action: Change['action'];
  readonly handle: string;
  readonly digest?: string;
}

export function intentOf(change: Change): Intent {
  const { action, handle } = change;
  return action === 'put' ? { action, handle, digest: digestOf(change.values) } : { action, handle };
}

function digestOf(values: readonly HandleValue[]): string {
  return createHash('sha256')
    .update(encodeValues(sortedByIndex(values)))
    .digest('base64');
}

/** What to log, if the source shows that the change was made. */
export async function effectIfMade(
  { action, handle, digest }: Intent,
  reader: SourceReader,
): Promise<Effect | undefined> {
  if (action === 'home' || action === 'unhome') {
    const isHomed = await reader.isHomed(handle);
    return isHomed === (action === 'home') ? { action, handle: toPrefixHandle(handle) } : undefined;
  }
  const record = await reader.read(handle);
  if (action === 'delete') return record ? undefined : { action, handle };
  return record && digestOf(record.values) === digest ? { action: 'update', handle } : undefined;
}

/** The changes that may have reached the source without reaching the log. It is emptied once they are known to be logged. */
export class IntentFile {
  private readonly path: string;

  constructor(path: string) {
    this.path = path;
  }

  isEmpty(): boolean {
    return !statSync(this.path, { throwIfNoEntry: false })?.size;
  }

  /** `logVersion` is the log's newest version before these changes. */
  async save(logVersion: number, intents: readonly Intent[]): Promise<void> {
    try {
      const isNew = !existsSync(this.path);
      const file = await open(this.path, 'w', PRIVATE_FILE_MODE);
      try {
        await file.writeFile(JSON.stringify({ logVersion, intents }));
        await file.datasync();
        if (isNew) syncFolderOf(this.path);
      } finally {
        await file.close();
      }
    } catch (cause) {
      throw new StoreUnavailableError('STORE_FAILED', fileError('write', this.path, cause).message, { cause });
    }
  }

  /** Those of a log that has not moved on since. */
  unlogged(logVersion: number): Intent[] {
    if (this.isEmpty()) return [];
    try {
      const saved = JSON.parse(readFileSync(this.path, 'utf8'));
      return saved.logVersion === logVersion ? saved.intents : [];
    } catch (error) {
      // Cut short by a crash, and so before the source was changed.
      if (error instanceof SyntaxError) return [];
      throw fileError('read', this.path, error);
    }
  }

  clear(): void {
    if (!this.isEmpty()) truncateSync(this.path);
  }
}
