export { checkPair, describeKey, findKeyFiles, type KeyFileSummary, summarizeKeyFile } from './describe.ts';
export { generateKey, keyKind, writeKeyPair } from './generate.ts';
export {
  checkEncryptable,
  encodeKey,
  type OpenedKey,
  openKey,
  openKeyFile,
  parseKeyForm,
  rewriteKeyFile,
} from './key-forms.ts';
