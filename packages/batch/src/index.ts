export { BatchFile } from './batch-file.ts';
export { logResult, type Totals } from './log.ts';
export * from './parser/index.ts';
