import type { KeyObject } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { readKeyFile } from '@hdl/core/node';
import { FileName } from './file-names.ts';

export interface KeyFiles {
  readonly private: string;
  readonly public: string;
}

export const KEY_PAIRS = {
  server: { private: FileName.serverKey, public: FileName.serverPublicKey },
  admin: { private: FileName.adminKey, public: FileName.adminPublicKey },
  replication: { private: FileName.replicationKey, public: FileName.replicationPublicKey },
} as const satisfies Record<string, KeyFiles>;

/** Finds out which key a pair of files holds without a passphrase: from the private half if it can, else the public. */
export async function peekAtKey(path: string, files: KeyFiles): Promise<{ key: KeyObject; file: string } | undefined> {
  const locked = new Error('The key is encrypted.');
  for (const file of [join(path, files.private), join(path, files.public)].filter(existsSync)) {
    try {
      return { key: await readKeyFile(file, () => Promise.reject(locked)), file };
    } catch (error) {
      if (error !== locked) throw error;
    }
  }
  return undefined;
}
