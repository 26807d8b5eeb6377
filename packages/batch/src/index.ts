export { BatchFile } from './batch-file.ts';
export { BatchChecker, type CheckOptions } from './check.ts';
export * from './formats/index.ts';
export { type RunFileOptions, runBatchFile } from './run/run-file.ts';
