// Bundles the workspace into dist/. Run from the root, by setup.js.
import { chmodSync, mkdirSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { basename, resolve } from 'node:path';
import { build } from 'esbuild';
import { writeLicenceNotices } from './licence-notices.js';

const COMMANDS_FOLDER = 'packages/cli/src/commands';
const EXECUTABLE = 0o755;

/** Each file under commands/ is the command of its name: `dbtool/export.ts` is `hdl dbtool export`. */
function commandTableSource() {
  const files = readdirSync(COMMANDS_FOLDER, { recursive: true })
    .map((file) => file.replaceAll('\\', '/'))
    .filter((file) => file.endsWith('.ts') && !file.endsWith('.test.ts'))
    .sort();
  const idOf = (file) => file.replace(/(\/index)?\.ts$/, '').replaceAll('/', ':');
  const imports = files.map((file, n) => `import command${n} from './${file}';`);
  const entries = files.map((file, n) => `'${idOf(file)}': command${n}`);
  return `${imports.join('\n')}\nexport const COMMANDS = { ${entries.join(', ')} };`;
}

const commandTable = {
  name: 'command-table',
  setup(bundler) {
    bundler.onResolve({ filter: /^command-table$/ }, ({ path }) => ({ path, namespace: 'generated' }));
    bundler.onLoad({ filter: /./, namespace: 'generated' }, () => ({
      contents: commandTableSource(),
      resolveDir: resolve(COMMANDS_FOLDER),
    }));
  },
};

/** Bundles entry points for Node into dist/, and gives esbuild's account of what went in. */
async function bundle(entryPoints) {
  const { metafile } = await build({
    entryPoints,
    outdir: 'dist',
    chunkNames: 'chunk-[hash]',
    bundle: true,
    splitting: true,
    format: 'esm',
    platform: 'node',
    target: 'node20',
    external: ['better-sqlite3', 'typescript', 'pg-native'],
    // Bundled CommonJS packages still call require() for Node's own modules.
    banner: {
      js: "import { createRequire as createRequireForBundle } from 'node:module'; const require = createRequireForBundle(import.meta.url);",
    },
    plugins: [commandTable],
    metafile: true,
    logLevel: 'warning',
  });
  return metafile;
}

/** `hdl-NAME ARGS` is `hdl NAME ARGS`. Each is a file of its own, because npm's shims for Windows hide the name called. */
function writeLaunchers() {
  const { hdl, ...launchers } = JSON.parse(readFileSync('package.json', 'utf8')).bin;
  chmodSync(hdl, EXECUTABLE);
  for (const [name, file] of Object.entries(launchers)) {
    const source = `process.argv.splice(2, 0, '${name.replace('hdl-', '')}');\nawait import('./${basename(hdl)}');\n`;
    writeFileSync(file, `#!/usr/bin/env node\n${source}`, { mode: EXECUTABLE });
  }
}

/** Each scripts/build-*.js adds to dist/. One that bundles packages exports a function that gives esbuild's metafile. */
async function runStep(file) {
  const { default: step } = await import(`./${file}`);
  return step?.({ bundle });
}

rmSync('dist', { recursive: true, force: true });
mkdirSync('dist');
const steps = readdirSync('scripts').filter((file) => /^build-.*\.js$/.test(file));
const metafiles = await Promise.all([
  bundle({ hdl: 'packages/cli/src/main.ts', commands: 'command-table' }),
  ...steps.map(runStep),
]);
writeLaunchers();
writeLicenceNotices(metafiles.flatMap((metafile) => Object.keys(metafile?.inputs ?? {})));
