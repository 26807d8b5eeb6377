export { backUp, copyBetween, copyStore } from './copy.ts';
export { exportLines, importLines } from './json-lines.ts';
export { writePrivateLines } from './line-file.ts';
export { loadBatch } from './load.ts';
export {
  requireExisting,
  requireReplaceable,
  storeConfigOf,
  storeConfigOfPlace,
  withStore,
  withWriter,
} from './open.ts';
export { OfflineWriter } from './writer.ts';
