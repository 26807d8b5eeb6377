export { describeUdpPath } from './listeners/udp.ts';
export { type RunningServer, startServer } from './server.ts';
