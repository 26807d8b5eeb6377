import { availableParallelism } from 'node:os';
import { fileURLToPath } from 'node:url';
import { defineConfig } from 'vitest/config';
import { SkipReporter } from './test/support/needs.js';

const packages = fileURLToPath(new URL('packages', import.meta.url));

export default defineConfig({
  // test/ is no workspace package, so it finds the packages by these aliases.
  resolve: {
    alias: [
      { find: /^@hdl\/([^/]+)$/, replacement: `${packages}/$1/src/index.ts` },
      { find: /^@hdl\/([^/]+)\/(.+)$/, replacement: `${packages}/$1/src/$2/index.ts` },
    ],
  },
  test: {
    reporters: ['default', new SkipReporter()],
    // In a thread, os.homedir() would not follow the HOME that setup.ts gives.
    pool: 'forks',
    globalSetup: ['test/support/global-setup.ts'],
    setupFiles: ['test/support/setup.ts'],
    // Many tests wait for a time-out or the disk, so one worker more than there are cores keeps them busy.
    maxWorkers: availableParallelism() + 1,
    testTimeout: 90_000,
    hookTimeout: 120_000,
    projects: [
      {
        extends: true,
        test: {
          name: 'quick',
          include: ['packages/*/src/**/*.test.ts', 'test/**/*.test.ts'],
          exclude: ['test/slow/**'],
          // Loading the server anew for each file would cost more than most files' tests.
          isolate: false,
        },
      },
      {
        extends: true,
        // Kills and floods lose their point when their processes are starved.
        test: { name: 'slow', include: ['test/slow/*.test.ts'], maxWorkers: 2, sequence: { groupOrder: 1 } },
      },
    ],
  },
});
