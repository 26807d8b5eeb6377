export type * from './resolver-types.ts';
