export { FileName } from './file-names.ts';
export { loadServerKeys } from './keys.ts';
export { readServerDirectory } from './read.ts';
export type * from './types.ts';
