export { testClient } from './client-test.ts';
export { testServer } from './diagnosis/server-test.ts';
export { type LoadResult, measureLoad } from './load.ts';
export { type Check, hasFailed, type Probe, type Report } from './report.ts';
export { runSuite, TEST_MODES } from './suite.ts';
export { testWrites } from './write-test.ts';
