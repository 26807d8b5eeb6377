// The browser admin: one page, dist/admin.html, with its script and style inside.
import { readFileSync, writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { build } from 'esbuild';

const SOURCE = 'packages/admin/src';
/** What the files in src/node provide. */
const STAND_INS = {
  'node:buffer': ['Buffer', 'isUtf8'],
  'node:net': ['isIP', 'isIPv4', 'isIPv6', 'SocketAddress'],
  'node:querystring': ['unescape'],
  'node:util': ['TextDecoder'],
};
const MISSING = /(?<=only in Node: )[\w:/.]+/g;

/** Any other name is a marker, which shows in the bundle if it is used. */
async function sourceOfNodeModule(path) {
  const provided = STAND_INS[path] ?? [];
  const lines = Object.keys(await import(path)).map((name, n) =>
    provided.includes(name)
      ? `export { ${name} } from './node/${path.replace('node:', '')}.ts';`
      : `var missing${n} = 'only in Node: ${path}.${name}'; export { missing${n} as ${name} };`,
  );
  return { contents: lines.join('\n'), resolveDir: resolve(SOURCE) };
}

/** Lets the app import the workspace's packages: what it does not use is dropped, and the need for Node with it. */
const withoutNode = {
  name: 'without-node',
  setup(bundler) {
    bundler.onResolve({ filter: /^node:/ }, ({ path }) => ({ path, namespace: 'stand-in' }));
    bundler.onLoad({ filter: /./, namespace: 'stand-in' }, ({ path }) => sourceOfNodeModule(path));
    bundler.onResolve({ filter: /^\..*\.ts$/ }, ({ path, resolveDir }) => ({
      path: resolve(resolveDir, path),
      sideEffects: false,
    }));
  },
};

export default async function buildAdmin() {
  const { outputFiles, metafile } = await build({
    entryPoints: [`${SOURCE}/main.tsx`, `${SOURCE}/style.css`],
    outdir: 'dist',
    write: false,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2023',
    inject: [`${SOURCE}/node/buffer.ts`],
    plugins: [withoutNode],
    metafile: true,
    logLevel: 'warning',
  });
  const output = (ending) => outputFiles.find(({ path }) => path.endsWith(ending)).text;
  const missing = new Set(output('.js').match(MISSING));
  if (missing.size > 0) throw new Error(`The browser admin uses code that needs ${[...missing].join(', ')}.`);
  const page = readFileSync(`${SOURCE}/index.html`, 'utf8').replace(
    '</head>',
    () => `<style>${output('.css')}</style>\n<script type="module">${output('.js')}</script>\n</head>`,
  );
  writeFileSync('dist/admin.html', page);
  return metafile;
}
