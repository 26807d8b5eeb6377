import { createSocket, type Socket } from 'node:dgram';
import { once } from 'node:events';
import type { Listener, ServerContext } from '../context.ts';
import type { ListenerConfig } from '../directory/types.ts';
import { bindingOf, plainAddress } from './addresses.ts';
import { DatagramServer } from './datagrams.ts';

const RECEIVE_BUFFER_BYTES = 4 << 20;

export function createUdpListener(context: ServerContext, config: ListenerConfig): Listener {
  const server = new DatagramServer(context, config);
  let socket: Socket | undefined;
  return {
    config,
    async listen() {
      const { host, port, family, ipv6Only } = await bindingOf(context.directory, config);
      // Replies go to numeric addresses, for which Node's own look-up would only add a turn of the event loop.
      const bound = createSocket({
        type: family === 6 ? 'udp6' : 'udp4',
        ipv6Only,
        recvBufferSize: RECEIVE_BUFFER_BYTES,
        lookup: (address, _options, found) => found(null, address, family),
      });
      const listening = once(bound, 'listening');
      bound.bind(port, host);
      await listening;
      socket = bound;
      bound.on('error', (error) => context.logs.errors.error(`${config.name} failed to receive`, error));
      bound.on('message', (datagram, { address, port }) => {
        // Only a forged datagram comes from port 0, and Node throws when asked to send there.
        if (port === 0) return;
        server.receive(datagram, {
          address: plainAddress(address),
          port,
          send: (reply) => bound.send(reply, port, address),
        });
      });
    },
    async close() {
      socket?.removeAllListeners('message');
      await server.finish();
      socket?.close();
    },
  };
}
