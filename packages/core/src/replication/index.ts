export * from './dump.ts';
export * from './feed.ts';
export * from './positions.ts';
export * from './requests.ts';
export * from './stored-values.ts';
export * from './stream.ts';
export * from './transactions.ts';
