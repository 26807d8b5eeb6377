export { publicAddressesAnd } from './addresses.ts';
export { type CheckedLink, checkHandles } from './check-prefix.ts';
export { csvRow } from './csv.ts';
export { LINK_STATES, LinkChecker } from './link-checker.ts';
