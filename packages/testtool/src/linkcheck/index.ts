export { publicAddressesAnd } from './addresses.ts';
export { type CheckedLink, checkHandles, csvRow } from './check-prefix.ts';
export { LINK_STATES, LinkChecker } from './link-checker.ts';
