// Handle.Net as a black box, for the tests that run where HANDLE_NET_HOME is set. It is only ever started through the
// launcher that confines it to loopback.
import { join } from 'node:path';
import { freePorts, launch, projectRoot, scratchFolder } from './hdl.ts';
import { describeServer, untilReady } from './servers.ts';

export const hasPeer = Boolean(process.env.HANDLE_NET_HOME);
const launcher = join(projectRoot, '../shared/tools/handle-net');

/** Runs one of its tools with every look-up sent to the site in `siteDir`. */
export const launchPeerTool = (siteDir, args, options?) =>
  launch(launcher, ['run', siteDir, ...args.map(String)], options);
export const peerTool = (siteDir, args, options?) => launchPeerTool(siteDir, args, options).ended;

export async function makePeerServer({ prefix = '12345' } = {}) {
  const dir = join(scratchFolder(), 'peer');
  const [port, httpPort] = await freePorts(2);
  const args = ['init', dir, '--port', `${port}`, '--http-port', `${httpPort}`, '--prefix', prefix];
  const { status, stderr } = await launch(launcher, args).ended;
  if (status !== 0) throw new Error(`Could not make a Handle.Net directory: ${stderr}`);
  return describeServer({ dir, prefix, port, httpPort });
}

export const startPeerServer = (dir, siteDir = dir) => untilReady(dir, () => launchPeerTool(siteDir, ['server', dir]));
