export { certificateStatement } from './certificate-proof.ts';
export type { RestClient } from './rest-client.ts';
export { type RestServers, restServers } from './servers.ts';
export type * from './types.ts';
