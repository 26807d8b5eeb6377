export { hasJavaStorage, readStoreConfig, type StoreConfig, storeConfigAt } from './config.ts';
export { lockServerDirectory } from './lock.ts';
export { checkStore, type Restored, restoreStore } from './maintenance.ts';
export { finishMigration, type OpenOptions, openStore } from './open.ts';
export * from './store.ts';
