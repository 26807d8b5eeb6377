export { readStoreConfig, type StoreConfig } from './config.ts';
export { lockServerDirectory } from './lock.ts';
export { finishMigration, type OpenOptions, openStore } from './open.ts';
export * from './store.ts';
