export { readCheckpoint } from './checkpoint-files.ts';
export { compareSites } from './compare.ts';
export type { Difference } from './fingerprints.ts';
export { migrateFromCheckpoint } from './from-checkpoint.ts';
export { migrateFromServer } from './from-server.ts';
export { proposeSource } from './proposal.ts';
export type { SplitPart } from './split.ts';
export { splitServer } from './split.ts';
export type { Migrated, Reporter } from './target.ts';
