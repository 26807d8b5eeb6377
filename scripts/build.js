// Bundles the workspace into dist/. Run from the root, by setup.js.
import { chmodSync, readdirSync, rmSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

const COMMANDS_FOLDER = 'packages/cli/src/commands';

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

rmSync('dist', { recursive: true, force: true });
await build({
  entryPoints: { hdl: 'packages/cli/src/main.ts', commands: 'command-table' },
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
  logLevel: 'warning',
});
chmodSync('dist/hdl.js', 0o755);
