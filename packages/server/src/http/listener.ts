import { once } from 'node:events';
import { createServer as createHttpServer, type Server as HttpServer, type RequestListener } from 'node:http';
import { createServer, type Server, type Socket } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import type { HttpListenerConfig } from '@hdl/directory';
import { bindingOf } from '../bind-failures.ts';
import type { Listener, ServerContext } from '../context.ts';
import { connectionLimit } from '../limits/descriptors.ts';
import { answerUnreadable, withEscapedTarget } from './bad-requests.ts';
import { firstRecordLength, TLS_HANDSHAKE } from './client-hello.ts';
import { Connections, oneAtATime } from './connections.ts';
import { tlsAcceptor } from './tls.ts';

const BACKLOG = 4096;
const HEADERS_TIMEOUT_MS = 20_000;
const REQUEST_TIMEOUT_MS = 60_000;
/** Longer than the minute after which load balancers commonly drop a connection, so that they close first. */
const KEEP_ALIVE_MS = 65_000;
/** For a client that stops reading its reply. */
const STALL_TIMEOUT_MS = 300_000;
const STOP_GRACE_MS = 3000;

/** HTTP and HTTPS on one port, told apart by a connection's first byte. */
export class HttpListener implements Listener {
  private readonly context: ServerContext;
  readonly config: HttpListenerConfig;
  private readonly connections: Connections;
  private readonly unsorted = new Set<Socket>();
  private readonly front: Server = createServer({ allowHalfOpen: true, noDelay: true });
  private readonly http: HttpServer;

  constructor(context: ServerContext, config: HttpListenerConfig, serve: RequestListener) {
    this.context = context;
    this.config = config;
    this.connections = new Connections(connectionLimit(context, config));
    const timeouts = {
      headersTimeout: HEADERS_TIMEOUT_MS,
      requestTimeout: REQUEST_TIMEOUT_MS,
      keepAliveTimeout: KEEP_ALIVE_MS,
      connectionsCheckingInterval: 2000,
    };
    this.http = createHttpServer(timeouts, oneAtATime(serve))
      .setTimeout(STALL_TIMEOUT_MS)
      .on('clientError', answerUnreadable);
    // Or Node drops the reply to a client that closes its sending side after the request.
    Object.assign(this.http, { httpAllowHalfOpen: true });
  }

  async listen(): Promise<void> {
    const { https, http_only, https_client_auth: clientAuth } = this.config.settings;
    const [speaksPlain, speaksTls] = [!https, !http_only];
    const serveHttp = (socket: Socket, head: Buffer): void => {
      socket.unshift(withEscapedTarget(head));
      // The parser reads past the socket's buffer, so TLS must first have delivered all that it has decrypted.
      setImmediate(() => {
        if (socket.destroyed) return;
        this.http.emit('connection', socket);
        socket.resume();
      });
    };
    const serveSecured = (socket: Socket): void => this.takeHead(socket, (head) => serveHttp(socket, head));
    const serveTls = speaksTls && tlsAcceptor(this.context.keys.tls, clientAuth, serveSecured);
    this.front.on('connection', (socket) => {
      this.connections.add(socket);
      this.takeHead(socket, (head) => {
        const serve = head[0] === TLS_HANDSHAKE ? serveTls : speaksPlain && serveHttp;
        if (serve) serve(socket, head);
        else socket.destroy();
      });
    });
    await once(
      this.front.listen({ ...(await bindingOf(this.context.directory, this.config)), backlog: BACKLOG }),
      'listening',
    );
    this.front.on('error', (error) => this.context.logs.errors.error(`${this.config.name} failed to accept`, error));
    // Node starts to enforce its time limits on this event.
    this.http.emit('listening');
  }

  async close(): Promise<void> {
    this.front.close();
    this.http.close();
    for (const socket of this.unsorted) socket.destroy();
    for (const end = Date.now() + STOP_GRACE_MS; this.connections.size > 0 && Date.now() < end; await sleep(10)) {
      this.http.closeIdleConnections();
    }
    this.connections.destroyAll();
  }

  /** Reads the first bytes, for TLS the whole first record, and leaves the socket paused. */
  private takeHead(socket: Socket, use: (head: Buffer) => void): void {
    const drop = (): void => void socket.destroy();
    const deadline = setTimeout(drop, HEADERS_TIMEOUT_MS);
    let head: Buffer = Buffer.alloc(0);
    const forget = (): void => {
      clearTimeout(deadline);
      this.unsorted.delete(socket);
      socket.off('data', take).off('end', drop).off('close', forget);
    };
    const take = (chunk: Buffer): void => {
      head = Buffer.concat([head, chunk]);
      if (head[0] === TLS_HANDSHAKE && head.length < firstRecordLength(head)) return;
      forget();
      socket.pause();
      use(head);
    };
    this.unsorted.add(socket);
    socket.on('error', drop).on('data', take).on('end', drop).on('close', forget);
  }
}
