export { askAddress, askInterface, fetchSite, loadSite, siteAt } from './direct.ts';
export { expectReply, ResponseError } from './errors.ts';
export { type Answer, DEFAULT_FLAGS, summarizeAnswer } from './exchange/call.ts';
export { createResolver } from './resolver.ts';
export type * from './resolver-types.ts';
export { endpointsOf } from './routing/endpoints.ts';
export { describeEndpoint, type Endpoint, serverKeyOf } from './transport/endpoint.ts';
