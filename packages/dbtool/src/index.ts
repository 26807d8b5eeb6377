export { type Copied, copyStore } from './copy.ts';
export { exportLines, importLines } from './json-lines.ts';
export { writePrivateLines } from './line-file.ts';
export { isMirror, requireExisting, storeConfigOf, storeConfigOfPlace, withStore } from './open.ts';
export { requireReplaceable } from './replaceable.ts';
export { OfflineWriter } from './writer.ts';
