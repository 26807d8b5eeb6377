// Fills a store from the streams of other servers, for the server's puller and for migration.
export { type DumpOptions, type DumpTotals, receiveDump } from './receive-dump.ts';
export { type FollowOptions, receiveTransactions } from './receive-transactions.ts';
export * from './succession.ts';
