// Installs and builds with nothing but Node and npm, and does neither when nothing has changed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

// pnpm runs `prepare` too, which would start this script again.
if (process.env.HDL_SETUP_RUNNING) process.exit(0);

const root = fileURLToPath(new URL('..', import.meta.url));
const fromPrepare = process.argv.includes('--from-prepare');
const { npm_config_global, npm_config_prefix, npm_config_location, ...inherited } = process.env;

function run(program, args) {
  const { status, error } = spawnSync(program, args, {
    cwd: root,
    env: { ...inherited, HDL_SETUP_RUNNING: '1' },
    stdio: ['ignore', 2, 2],
    shell: process.platform === 'win32' && program === 'npm',
  });
  if (error) console.error(`Could not run ${program}: ${error.message}`);
  if (status !== 0) process.exit(status ?? 1);
}

function unlessStamped(stampFile, inputs, work) {
  const stamp = createHash('sha256').update(inputs.join('\n')).digest('hex');
  const file = join(root, stampFile);
  // Before `prepare`, npm has pruned the packages that pnpm installed.
  if (!fromPrepare && existsSync(file) && readFileSync(file, 'utf8') === stamp) return;
  work();
  writeFileSync(file, stamp);
}

function describeFiles(path) {
  const status = statSync(path);
  if (!status.isDirectory()) return [`${path} ${status.size} ${status.mtimeMs}`];
  return readdirSync(path)
    .filter((name) => name !== 'node_modules' && !name.endsWith('.test.ts'))
    .flatMap((name) => describeFiles(join(path, name)));
}

const { packageManager } = JSON.parse(readFileSync(join(root, 'package.json'), 'utf8'));
const installed = [readFileSync(join(root, 'pnpm-lock.yaml'), 'utf8'), process.versions.modules];

unlessStamped('node_modules/.hdl-installed', installed, () => {
  const install = ['pnpm', 'install', '--frozen-lockfile', '--prod=false', '--config.confirmModulesPurge=false'];
  // An install from git only packs the build, so it needs no compiled SQLite.
  if (process.env._PACOTE_NO_PREPARE_) install.push('--ignore-scripts');
  run('npm', ['exec', '--yes', `--package=${packageManager}`, '--', ...install]);
});

const sources = ['package.json', 'packages', 'scripts'].flatMap((name) => describeFiles(join(root, name)));
unlessStamped('dist/.built', [...installed, ...sources], () => run(process.execPath, ['scripts/build.js']));
