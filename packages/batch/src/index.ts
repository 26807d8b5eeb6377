export { BatchFile } from './batch-file.ts';
export { BatchChecker, type CheckOptions } from './check.ts';
export { logResult, type Totals } from './log.ts';
export * from './parser/index.ts';
export { type RunFileOptions, runBatchFile } from './run/run-file.ts';
