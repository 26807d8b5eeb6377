// Directories that are yet to be migrated.
import { cpSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect } from 'vitest';
import { scratchFolder } from './hdl.ts';
import { refusalToStart, removeStore } from './servers.ts';

/** A copy of the directory as Handle.Net would have it: the same keys, and a database that only it can read. */
export function asHandleNets(server) {
  const dir = join(scratchFolder(), 'old');
  cpSync(server.dir, dir, { recursive: true });
  removeStore(dir);
  mkdirSync(join(dir, 'bdbje'));
  writeFileSync(join(dir, 'bdbje/00000000.jdb'), 'only Java reads this');
  return dir;
}

export async function expectRefusal(dir) {
  expect(await refusalToStart(dir)).toContain(`hdl migrate ${dir}`);
}
