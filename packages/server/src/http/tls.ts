import type { Socket } from 'node:net';
import { createServer, type Server, type TLSSocket } from 'node:tls';
import type { HttpListenerConfig, ServerKeys } from '@hdl/directory';
import { isBrowserHello } from './client-hello.ts';

const HANDSHAKE_TIMEOUT_MS = 20_000;

/**
 * Gives a function that runs the TLS handshake on a socket whose first record has been read.
 *
 * TLS 1.3 cannot ask for a client certificate later, so every handshake asks. A browser would then show its
 * certificate chooser to readers who only follow a link. It stays quiet if told that the only acceptable issuer is one
 * that has issued nothing, such as the server's own certificate. Java would withhold its certificate too, so only
 * browsers are told that.
 */
export function tlsAcceptor(
  identity: ServerKeys['tls'],
  clientAuth: HttpListenerConfig['settings']['https_client_auth'],
  onSecure: (socket: TLSSocket) => void,
): (socket: Socket, hello: Buffer) => void {
  const serverFor = (issuers: string[]): Server =>
    createServer({
      ...identity,
      ca: issuers,
      requestCert: clientAuth !== 'false',
      // A client certificate is judged by its key, against the handle that it names.
      rejectUnauthorized: false,
      handshakeTimeout: HANDSHAKE_TIMEOUT_MS,
      ALPNProtocols: ['http/1.1', 'http/1.0'],
    })
      .on('tlsClientError', (_, socket) => socket.destroy())
      .on('secureConnection', (socket) => {
        if (clientAuth === 'need' && !socket.getPeerCertificate().raw) socket.destroy();
        else onSecure(socket);
      });
  const forPrograms = serverFor([]);
  const forBrowsers = clientAuth === 'renegotiate' ? serverFor([firstCertificate(identity.cert)]) : forPrograms;
  return (socket, hello) => {
    socket.unshift(hello);
    (isBrowserHello(hello) ? forBrowsers : forPrograms).emit('connection', socket);
  };
}

function firstCertificate(chain: string): string {
  return chain.split(/(?<=-----END CERTIFICATE-----)/, 1).join();
}
