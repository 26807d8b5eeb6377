export { hasJavaStorage, readStoreConfig, type StoreConfig, storeConfigAt } from './config.ts';
export { lockServerDirectory } from './lock.ts';
export { aboveAllIds } from './log/queues.ts';
export { checkStore, createSqlTables, type Restored, restoreStore } from './maintenance.ts';
export type * from './module/types.ts';
export { finishMigration, type OpenOptions, openStore } from './open.ts';
export { sqlTableStatements } from './sql/tables.ts';
export * from './store.ts';
export { type Commit, NO_EMPTY_RECORDS, WriteLoop } from './write-loop.ts';
