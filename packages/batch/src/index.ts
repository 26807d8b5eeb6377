export { BatchFile } from './batch-file.ts';
export { BatchChecker, type CheckOptions } from './check.ts';
export type { Deletion } from './delete-listed.ts';
export { deleteListed } from './delete-listed.ts';
export * from './formats/index.ts';
export { type RunFileOptions, runBatchFile } from './run/run-file.ts';
