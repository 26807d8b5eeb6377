export * from './entries.ts';
export { logResult, type Totals } from './log.ts';
export { type ParseOptions, readEntries } from './read-entries.ts';
