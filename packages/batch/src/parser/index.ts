export * from './entries.ts';
export { type ParseOptions, readEntries } from './read-entries.ts';
