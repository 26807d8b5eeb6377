// The programs that some tests need, and a reporter that says once what was skipped for want of them.
import { spawnSync } from 'node:child_process';
import { existsSync } from 'node:fs';
import { relative } from 'node:path';
import { findProgram, hasMariadb, hasPostgresql } from '../../scripts/databases.js';

export const chromiumPath = ['chromium', 'chromium-browser', 'google-chrome', 'google-chrome-stable']
  .map(findProgram)
  .find(Boolean);
export const galeraLibrary = process.env.GALERA_LIBRARY ?? '/usr/lib/galera/libgalera_smm.so';

/** `debian` names the packages that bring it. */
const NEEDS = {
  PostgreSQL: { debian: 'postgresql', isThere: () => hasPostgresql },
  MariaDB: { debian: 'mariadb-server', isThere: () => hasMariadb },
  script: { debian: 'bsdutils', isThere: () => /util-linux/.test(spawnSync('script', ['--version']).stdout) },
  prlimit: { debian: 'util-linux', isForSlowTests: true, isThere: () => findProgram('prlimit') },
  Chromium: { debian: 'chromium', isForSlowTests: true, isThere: () => chromiumPath },
  Galera: {
    debian: 'galera-4 rsync',
    isForSlowTests: true,
    isThere: () => hasMariadb && existsSync(galeraLibrary) && findProgram('rsync'),
  },
};

export const lacks = (name) => !NEEDS[name].isThere();

/** With HDL_TEST_ALL=1 a skipped test fails the run, unless it is one of those that need other Handle software. */
export class SkipReporter {
  onTestRunEnd(modules) {
    const files = modules
      .map((module) => ({
        path: relative(module.project.config.root, module.moduleId).replaceAll('\\', '/'),
        skipped: [...module.children.allTests('skipped')].length,
      }))
      .filter(({ path, skipped }) => skipped > 0 && !path.startsWith('test/interop/'));
    const hasSlowTests = files.some(({ path }) => path.startsWith('test/slow/'));
    const missing = Object.keys(NEEDS).filter((name) => (hasSlowTests || !NEEDS[name].isForSlowTests) && lacks(name));
    const mustRunAll = process.env.HDL_TEST_ALL === '1';
    if (files.length === 0 || (missing.length === 0 && !mustRunAll)) return;

    const lines = ['Tests were skipped:', ...files.map(({ path, skipped }) => `  ${skipped} in ${path}`).sort()];
    if (missing.length > 0) {
      const packages = missing.map((name) => NEEDS[name].debian).join(' ');
      lines.push(`Not found: ${missing.join(', ')}. On Debian: apt-get install ${packages}`);
    }
    if (mustRunAll) {
      lines.push('HDL_TEST_ALL is set, so the run fails.');
      process.exitCode = 1;
    }
    console.error(`${lines.join('\n')}\n`);
  }
}
