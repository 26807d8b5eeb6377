// The library that `import ... from 'hdl'` loads, and its declarations.
import { execFile } from 'node:child_process';
import { promisify } from 'node:util';

const SOURCE = 'packages/client/src';
/** Their declarations refer to nothing else, so a user needs no types of ours or of Node beyond them. */
const PUBLIC_FILES = ['library.ts', 'library-types.ts', 'handle-error.ts'];

function writeDeclarations() {
  const options = ['--ignoreConfig', '--noCheck', '--noResolve', '--strict', '--declaration', '--emitDeclarationOnly'];
  const places = ['--rootDir', 'packages', '--outDir', 'dist/types'];
  const files = PUBLIC_FILES.map((file) => `${SOURCE}/${file}`);
  return promisify(execFile)(process.execPath, ['node_modules/typescript/bin/tsc', ...options, ...places, ...files]);
}

export default async function buildLibrary({ bundle }) {
  const [metafile] = await Promise.all([bundle({ library: `${SOURCE}/library.ts` }), writeDeclarations()]);
  return metafile;
}
