// Runs before every test file.
import { mkdtempSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll, expect, inject, vi } from 'vitest';
import { cleanUpAfterFile } from './hdl.ts';
import { makeRootlessHome } from './home.js';

fc.configureGlobal({ seed: 2641 });
// Left to itself, toEqual takes a second over a buffer of 200 KB.
expect.addEqualityTesters([(a, b) => (Buffer.isBuffer(a) && Buffer.isBuffer(b) ? a.equals(b) : undefined)]);

// It stays until the run ends, so that nothing which outlives its file can fall back on the public root.
Object.assign(process.env, makeRootlessHome(mkdtempSync(join(inject('runFolder'), 'home-'))));
for (const name of Object.keys(process.env)) {
  if (name.startsWith('HDL_') && !name.startsWith('HDL_TEST_')) delete process.env[name];
}
// Node 20 parses these certificates at every start, which is a fifth of the time of a short command.
delete process.env.NODE_EXTRA_CA_CERTS;

// The worker goes on to another file with the same modules.
afterAll(async () => {
  vi.useRealTimers();
  vi.restoreAllMocks();
  vi.unstubAllEnvs();
  await cleanUpAfterFile();
});
