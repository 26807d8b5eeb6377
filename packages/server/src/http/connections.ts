import type { RequestListener } from 'node:http';
import type { Socket } from 'node:net';
import { plainAddress } from '../bind-failures.ts';
import type { ConnectionLimit } from '../limits/descriptors.ts';
import { senderOf } from '../limits/senders.ts';

/**
 * The open connections of a port. When there are too many, the address that holds the most loses its oldest, so a
 * client that hoards them harms only itself.
 */
export class Connections {
  private readonly byAddress = new Map<string, Set<Socket>>();
  private readonly limit: ConnectionLimit;
  size = 0;

  constructor(limit: ConnectionLimit) {
    this.limit = limit;
  }

  add(socket: Socket): void {
    if (this.size >= this.limit.most) this.dropOne();
    const address = senderOf(plainAddress(socket.remoteAddress));
    this.byAddress.set(address, (this.byAddress.get(address) ?? new Set<Socket>()).add(socket));
    this.size++;
    socket.once('close', () => this.remove(address, socket));
  }

  destroyAll(): void {
    for (const sockets of this.byAddress.values()) for (const socket of sockets) socket.destroy();
  }

  private dropOne(): void {
    this.limit.reached();
    const [address, [oldest]] = [...this.byAddress].reduce((most, next) => (next[1].size > most[1].size ? next : most));
    if (oldest) this.remove(address, oldest.destroy());
  }

  private remove(address: string, socket: Socket): void {
    const sockets = this.byAddress.get(address);
    if (sockets?.delete(socket)) this.size--;
    if (sockets?.size === 0) this.byAddress.delete(address);
  }
}

const MAX_WAITING = 4096;

/**
 * Serves a pipelined request only when the reply before it has left. Node would hand over all the requests in a chunk
 * at once, and hold every reply for a client that does not read.
 */
export function oneAtATime(serve: RequestListener): RequestListener {
  let waiting = 0;
  return (request, response) => {
    if (response.socket) return serve(request, response);
    if (waiting >= MAX_WAITING) return void request.socket.destroy();
    waiting++;
    const leave = (): void => void waiting--;
    request.once('close', leave);
    response.once('socket', () => {
      request.off('close', leave);
      leave();
      // Node goes on setting up the response after this event.
      process.nextTick(serve, request, response);
    });
  };
}
