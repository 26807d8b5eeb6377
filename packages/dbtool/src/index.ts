export { copyStore } from './copy.ts';
export { exportLines, importLines } from './json-lines.ts';
export { writePrivateLines } from './line-file.ts';
export { isMirror, requireExisting, requireReplaceable, storeConfigOf, storeConfigOfPlace, withStore } from './open.ts';
export { OfflineWriter } from './writer.ts';
