// Loaded into the soak's server. On SIGUSR2 it collects the garbage and writes down how many megabytes are still in use.
import { renameSync, writeFileSync } from 'node:fs';

process.on('SIGUSR2', () => {
  // The first collection only starts the release of buffers.
  globalThis.gc();
  globalThis.gc();
  const { heapUsed, external } = process.memoryUsage();
  const path = process.env.SOAK_PROBE_FILE;
  writeFileSync(`${path}.tmp`, `${(heapUsed + external) / 2 ** 20}`);
  renameSync(`${path}.tmp`, path);
});
