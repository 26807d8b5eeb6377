import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import type { ListenerConfig } from '@hdl/directory';
import { type Binding, bindingOf, plainAddress } from '../bind-failures.ts';
import type { Listener, ServerContext } from '../context.ts';
import { DatagramServer, type DatagramSocket, type Receiver } from './datagrams.ts';
import { BatchedSocket, loadUdpAddon } from './udp-batch.ts';

const SOCKET_BUFFER_BYTES = 4 << 20;

export function describeUdpPath(): string {
  return loadUdpAddon()
    ? 'UDP uses the native addon, with batched system calls.'
    : "UDP uses Node's own sockets, without the native addon.";
}

export function createUdpListener(context: ServerContext, config: ListenerConfig): Listener {
  const server = new DatagramServer(context, config);
  const receive: Receiver = (datagram, peer) => server.receive(datagram, peer);
  const onError = (error: Error): void => context.logs.errors.error(`${config.name} failed to receive.`, error);
  let socket: DatagramSocket | undefined;
  return {
    config,
    async listen() {
      const binding = await bindingOf(context.directory, config);
      const addon = loadUdpAddon();
      socket = addon
        ? new BatchedSocket(addon, binding, SOCKET_BUFFER_BYTES, receive)
        : await openNodeSocket(binding, receive, onError);
    },
    async close() {
      await server.finish();
      socket?.close();
    },
  };
}

async function openNodeSocket(
  { host, port, family, ipv6Only }: Binding,
  receive: Receiver,
  onError: (error: Error) => void,
): Promise<DatagramSocket> {
  const socket = createSocket({
    type: family === 6 ? 'udp6' : 'udp4',
    ipv6Only,
    recvBufferSize: SOCKET_BUFFER_BYTES,
    // Replies go to numeric addresses, for which Node's own look-up would only add a turn of the event loop.
    lookup: (address, _options, found) => found(null, address, family),
  });
  const listening = once(socket, 'listening');
  socket.bind(port, host);
  await listening;
  return socket.on('error', onError).on('message', (datagram, { address, port }) => {
    // Only a forged datagram comes from port 0, and Node throws when asked to send there.
    if (port !== 0)
      receive(datagram, { address: plainAddress(address), port, send: (reply) => socket.send(reply, port, address) });
  });
}
