export { type RunningServer, startServer } from './server.ts';
export { describeUdpPath } from './wire/udp.ts';
