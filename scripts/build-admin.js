// The browser admin: one page, dist/admin.html, with its script and style inside.
import { readFileSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const SOURCE = 'packages/admin/src';

export default async function buildAdmin() {
  const { outputFiles, metafile } = await build({
    entryPoints: [`${SOURCE}/main.tsx`, `${SOURCE}/style.css`],
    outdir: 'dist',
    write: false,
    bundle: true,
    minify: true,
    format: 'esm',
    target: 'es2023',
    inject: [`${SOURCE}/buffer.ts`],
    metafile: true,
    logLevel: 'warning',
  });
  const output = (ending) => outputFiles.find(({ path }) => path.endsWith(ending)).text;
  const page = readFileSync(`${SOURCE}/index.html`, 'utf8').replace(
    '</head>',
    () => `<style>${output('.css')}</style>\n<script type="module">${output('.js')}</script>\n</head>`,
  );
  writeFileSync('dist/admin.html', page);
  return metafile;
}
