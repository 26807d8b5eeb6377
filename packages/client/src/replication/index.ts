export { feedOf, feedsOf, type PullerOptions, quickest } from './feeds.ts';
export * from './sources.ts';
