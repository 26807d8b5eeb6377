import { randomBytes, X509Certificate } from 'node:crypto';
import { once } from 'node:events';
import { type IncomingMessage, request } from 'node:http';
import { isIP } from 'node:net';
import { connect, type TLSSocket } from 'node:tls';
import { asObject, HdlError, MalformedError, messageOf, parseBase64, parseJson } from '@hdl/core';
import { sameKey, verifyBytes } from '@hdl/core/node';
import { type Endpoint, hostAndPort, serverKeyOf } from '../transport/endpoint.ts';
import { certificateStatement } from './certificate-proof.ts';

const CONNECT_TIMEOUT_MS = 10_000;
const SILENCE_TIMEOUT_MS = 120_000;
const MAX_JSON_BYTES = 8 << 20;

export interface Outgoing {
  readonly method: string;
  readonly target: string;
  readonly headers?: Readonly<Record<string, string>>;
  readonly json?: object | undefined;
}

/** HTTPS to one server. Nothing is sent on a connection until its certificate is known to be that server's. */
export class VerifiedConnection {
  private readonly endpoint: Endpoint;
  private vouchedFingerprint: string | undefined;

  constructor(endpoint: Endpoint) {
    this.endpoint = endpoint;
  }

  async send(outgoing: Outgoing): Promise<IncomingMessage> {
    const socket = await this.connect();
    if (this.isTrusted(socket)) return this.exchange(socket, outgoing);
    await this.askToVouch(socket);
    const second = await this.connect();
    if (this.isTrusted(second)) return this.exchange(second, outgoing);
    second.destroy();
    throw new HdlError(
      'UNTRUSTED_SERVER',
      `${hostAndPort(this.endpoint)} is not the server of the site record. No login was sent.`,
      {
        remedy:
          "Its TLS certificate has another key, the site's key does not vouch for it, and no trusted authority issued it. " +
          'Check --site. For a front end with a private authority, set NODE_EXTRA_CA_CERTS.',
      },
    );
  }

  private async connect(): Promise<TLSSocket> {
    const { address: host, port, domain = host } = this.endpoint;
    const socket = connect({ host, port, rejectUnauthorized: false, ...(!isIP(domain) && { servername: domain }) });
    try {
      await once(socket, 'secureConnect', { signal: AbortSignal.timeout(CONNECT_TIMEOUT_MS) });
      return socket;
    } catch (cause) {
      socket.destroy();
      const reason = cause instanceof Error && cause.name === 'AbortError' ? 'no answer' : messageOf(cause).trim();
      throw new HdlError('UNREACHABLE', `Cannot reach ${hostAndPort(this.endpoint)} by HTTPS: ${reason}`, {
        cause,
        remedy: 'Check that the server is running, and that its HTTP port is open and speaks HTTPS.',
      });
    }
  }

  private isTrusted(socket: TLSSocket): boolean {
    const certificate = certificateOf(socket);
    if (socket.authorized || !certificate) return socket.authorized;
    return (
      certificate.fingerprint256 === this.vouchedFingerprint ||
      sameKey(certificate.publicKey, serverKeyOf(this.endpoint))
    );
  }

  private async askToVouch(socket: TLSSocket): Promise<void> {
    const certificate = certificateOf(socket);
    const cnonce = randomBytes(16);
    const target = `/api/certificate?cnonce=${cnonce.toString('base64url')}`;
    try {
      const { signature } = await readJson(await this.exchange(socket, { method: 'GET', target }));
      if (!certificate || typeof signature !== 'string') return;
      const statement = certificateStatement(cnonce, certificate.raw);
      if (await verifyBytes('sha256', statement, serverKeyOf(this.endpoint), parseBase64(signature))) {
        this.vouchedFingerprint = certificate.fingerprint256;
      }
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
    }
  }

  private async exchange(socket: TLSSocket, { method, target, headers, json }: Outgoing): Promise<IncomingMessage> {
    const { domain, address, port } = this.endpoint;
    const body = json && JSON.stringify(json);
    const outgoing = request({
      createConnection: () => socket,
      method,
      path: target,
      headers: {
        Host: hostAndPort({ address: domain ?? address, port }),
        ...(body && { 'Content-Type': 'application/json' }),
        ...headers,
      },
    });
    outgoing.setTimeout(SILENCE_TIMEOUT_MS, () => outgoing.destroy(new Error('it fell silent')));
    try {
      return await new Promise((resolve, reject) => outgoing.on('response', resolve).on('error', reject).end(body));
    } catch (error) {
      throw brokeOff(this.endpoint, error);
    }
  }
}

/** Node's getPeerX509Certificate gives it only once. */
function certificateOf(socket: TLSSocket): X509Certificate | undefined {
  const { raw } = socket.getPeerCertificate() ?? {};
  return raw && new X509Certificate(raw);
}

export function brokeOff(endpoint: Endpoint, cause: unknown): HdlError {
  return new HdlError('OUTCOME_UNKNOWN', `The reply of ${hostAndPort(endpoint)} broke off: ${messageOf(cause)}.`, {
    cause,
    remedy: "See the server's error log, and run the command again.",
  });
}

export async function readJson(response: IncomingMessage): Promise<Readonly<Record<string, unknown>>> {
  const chunks: Buffer[] = [];
  let size = 0;
  for await (const chunk of response) {
    size += chunk.length;
    if (size > MAX_JSON_BYTES) throw new MalformedError('The reply is too large.');
    chunks.push(chunk);
  }
  return asObject(parseJson(Buffer.concat(chunks).toString()), 'The reply');
}
