// The library that `import ... from 'hdl'` loads, and its declarations.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

/** Their declarations refer to nothing else, so a user needs no types of ours or of Node beyond them. */
const PUBLIC_FILES = [
  'packages/client/src/library.ts',
  'packages/client/src/library-types.ts',
  'packages/client/src/handle-error.ts',
  'packages/storage/src/module/types.ts',
];

function writeDeclarations() {
  const options = ['--ignoreConfig', '--noCheck', '--noResolve', '--strict', '--declaration', '--emitDeclarationOnly'];
  const places = ['--rootDir', 'packages', '--outDir', 'dist/types'];
  return promisify(execFile)(process.execPath, [
    'node_modules/typescript/bin/tsc',
    ...options,
    ...places,
    ...PUBLIC_FILES,
  ]);
}

export default async function buildLibrary({ bundle }) {
  const [metafile] = await Promise.all([bundle({ library: 'packages/client/src/library.ts' }), writeDeclarations()]);
  return metafile;
}
