import { once } from 'node:events';
import { createServer } from 'node:net';
import type { TcpListenerConfig } from '@hdl/directory';
import { bindingOf, plainAddress } from '../bind-failures.ts';
import type { Listener, ServerContext } from '../context.ts';
import { connectionLimit } from '../limits/descriptors.ts';
import { TcpConnection } from './tcp-connection.ts';

const MAX_BYTES_HELD = 32 << 20;
/** A request has at most 256 KB, which even a poor line carries in this time. */
const REQUEST_ARRIVAL_MS = 30_000;
const SWEEP_INTERVAL_MS = 250;
/** Adding up what all connections hold is done once for each this many bytes received. */
const BYTES_BETWEEN_SWEEPS = 4 << 20;

export function createTcpListener(context: ServerContext, config: TcpListenerConfig): Listener {
  const idleLimitMs = config.settings.max_idle_time || Infinity;
  const { backlog } = config.settings;
  const limit = connectionLimit(context, config);
  const connections = new Set<TcpConnection>();
  let receivedSinceSweep = 0;

  function drop(connection: TcpConnection): void {
    connections.delete(connection);
    connection.destroy();
  }

  /** Ends the stalled connections, and then the largest ones while all together hold too much. */
  function sweep(): void {
    const now = Date.now();
    let held = 0;
    receivedSinceSweep = 0;
    for (const connection of connections) {
      const stalled =
        now - connection.lastActiveAt > idleLimitMs || now - (connection.partialSince ?? now) > REQUEST_ARRIVAL_MS;
      if (stalled && !connection.isBeingServed) drop(connection);
      else held += connection.bytesHeld;
    }
    if (held <= MAX_BYTES_HELD) return;
    for (const connection of [...connections].sort((a, b) => b.bytesHeld - a.bytesHeld)) {
      if (held <= MAX_BYTES_HELD) return;
      held -= connection.bytesHeld;
      drop(connection);
    }
  }

  /** The longest silent make room, so that holding connections open locks nobody out. */
  function makeRoom(): void {
    limit.reached();
    const silent = [...connections].filter((connection) => !connection.isBeingServed);
    silent.sort((a, b) => a.lastActiveAt - b.lastActiveAt);
    for (const connection of silent.slice(0, Math.ceil(limit.most / 16))) drop(connection);
  }

  function noteReceived(chunk: Buffer): void {
    receivedSinceSweep += chunk.length;
    if (receivedSinceSweep > BYTES_BETWEEN_SWEEPS) sweep();
  }

  const server = createServer({ allowHalfOpen: true, noDelay: true }, (socket) => {
    // A reset is the client's business; 'close' follows.
    socket.on('error', () => {});
    if (connections.size >= limit.most) makeRoom();
    if (connections.size >= limit.most) {
      socket.destroy();
      return;
    }
    const connection = new TcpConnection(
      context,
      socket,
      { listener: config, address: plainAddress(socket.remoteAddress) },
      noteReceived,
    );
    connections.add(connection);
    socket.on('close', () => connections.delete(connection));
  });
  const sweeper = setInterval(sweep, SWEEP_INTERVAL_MS).unref();

  return {
    config,
    async listen() {
      await once(
        server.listen({ ...(await bindingOf(context.directory, config)), backlog: backlog > 0 ? backlog : 4096 }),
        'listening',
      );
      server.on('error', (error) => context.logs.errors.error(`${config.name} failed to accept.`, error));
    },
    async close() {
      const closed = new Promise((done) => server.close(done));
      for (const connection of connections) connection.finish();
      await closed;
      clearInterval(sweeper);
    },
  };
}
