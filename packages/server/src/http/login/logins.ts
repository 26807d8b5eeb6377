import type { Socket } from 'node:net';
import type { TLSSocket } from 'node:tls';
import {
  MalformedError,
  type MaybePromise,
  parseReference,
  type Refusal,
  ResponseCode,
  type ValueReference,
} from '@hdl/core';
import { signBytes } from '@hdl/core/node';
import type { ServerContext } from '../../context.ts';
import { senderOf } from '../../limits/senders.ts';
import { WorkQueue } from '../../limits/work-queue.ts';
import { ANONYMOUS, type ProvenCaller } from '../../service/types.ts';
import { statusOf } from '../api/answers.ts';
import type { ApiRequest } from '../api/api-request.ts';
import { HttpRefusal } from '../http-refusal.ts';
import { credentialsOf, type Fields, type Offered } from './fields.ts';
import { Guesses } from './guesses.ts';
import { certificateOf, checkProof, type KeyType, keyTypeOf } from './proofs.ts';
import { SessionTable } from './session-table.ts';
import type { Login, RestSession } from './types.ts';

const NOBODY: Login = { caller: ANONYMOUS };
const UNKNOWN_SESSION = 'The session is unknown or has ended. Sign in again.';
const NO_CERTIFICATE =
  'clientCert was asked for, but no certificate arrived. A reverse proxy that ends TLS does not pass it on.';

/** Too short for a TLS handshake, whose signature would pass for that of a client certificate. */
const MAX_SIGNED_NONCE_BYTES = 256;

type Prove = (identity: ValueReference) => Promise<ProvenCaller | Refusal>;

function failed(error: string): Login {
  return { caller: ANONYMOUS, failed: true, error };
}

/** Finds out who is calling. One serves all HTTP ports, so a session is good on each. */
export class Logins {
  readonly sessions: SessionTable;
  readonly guesses = new Guesses();
  private readonly context: ServerContext;
  private readonly serverProofs = new WorkQueue({ running: 1, waiting: 256 });
  /** What each connection last said in `clientCert`. */
  private readonly certificateWanted = new WeakMap<Socket, boolean>();

  constructor(context: ServerContext, sessionIdleMs: number) {
    this.context = context;
    this.sessions = new SessionTable(sessionIdleMs);
  }

  /** By the header, else its session, else the certificate. Over plain HTTP everyone is anonymous. */
  identify(exchange: ApiRequest): MaybePromise<Login> {
    if (!exchange.secure) return NOBODY;
    if (exchange.request.headers.authorization === undefined && !this.certificateCounts(exchange)) return NOBODY;
    return this.identifyBy(exchange, credentialsOf(exchange.request));
  }

  private async identifyBy(exchange: ApiRequest, offered: Offered): Promise<Login> {
    const session = await this.sessionNamed(offered);
    if (!session && offered.fields.has('sessionId')) return failed(UNKNOWN_SESSION);
    const login = await this.signIn(exchange, offered, session);
    if (offered.fields.has('id')) this.bind(login);
    return login;
  }

  /** A session ends with the key that it was signed in by. */
  async sessionNamed({ fields }: Offered): Promise<RestSession | undefined> {
    const session = this.sessions.find(fields.get('sessionId') ?? '');
    if (!session?.user || (await this.context.service.identities.stillHolds(session.user.caller))) return session;
    this.sessions.end(session);
    return undefined;
  }

  async signIn(exchange: ApiRequest, offered: Offered, session: RestSession | undefined): Promise<Login> {
    const { fields } = offered;
    const wanted = fields.get('clientCert');
    if (wanted !== undefined) this.certificateWanted.set(exchange.request.socket, /^true$/i.test(wanted));
    try {
      const login = { ...(await this.byBestCredentials(exchange, offered, session)), session };
      return fields.has('cnonce') && !fields.has('id') ? await this.withServerProof(exchange, login, fields) : login;
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      return { ...failed(error.message), session };
    }
  }

  /** Makes the login that of its session. A failed one leaves the session anonymous. */
  bind({ session, caller, id, failed }: Login): void {
    if (session && caller.kind === 'proven' && id !== undefined) this.sessions.setUser(session, { caller, id });
    else if (session && failed) this.sessions.setUser(session, undefined);
  }

  private async byBestCredentials(
    exchange: ApiRequest,
    offered: Offered,
    session: RestSession | undefined,
  ): Promise<Login> {
    const { fields, basic, complaint } = offered;
    if (complaint) return failed(complaint);
    if (fields.has('id') || fields.has('signature')) {
      if (!session) return failed('A proof needs the "sessionId" of the challenge that it answers.');
      const prove: Prove = (identity) => checkProof(exchange, identity, session, fields);
      return this.rationed(exchange, fields.required('id'), keyTypeOf(fields), prove);
    }
    if (basic) return { ...(await this.byPassword(exchange, basic)), ambient: true };
    if (session?.user) return session.user;
    return this.certificateCounts(exchange) ? this.byCertificate(exchange) : NOBODY;
  }

  private async byPassword(exchange: ApiRequest, { user, password }: NonNullable<Offered['basic']>): Promise<Login> {
    if (/^\d+$/.test(user)) return failed('Write the colon in the user name as %3A, like 300%3A12345/ADMIN.');
    return this.rationed(exchange, user, 'HS_SECKEY', (identity) =>
      this.context.service.identities.provePassword(identity, exchange.client.sureAddress, password),
    );
  }

  private certificateCounts({ listener, request }: ApiRequest): boolean {
    const clientAuth = listener.settings.https_client_auth;
    return this.certificateWanted.get(request.socket) ?? (clientAuth === 'want' || clientAuth === 'need');
  }

  /** A certificate that does not fit leaves the caller anonymous, and is no failure. */
  private async byCertificate({ request, client }: ApiRequest): Promise<Login> {
    try {
      const certificate = certificateOf(request.socket as TLSSocket);
      if (!certificate)
        return this.certificateWanted.get(request.socket) ? { ...NOBODY, error: NO_CERTIFICATE } : NOBODY;
      const result = await this.context.service.identities.proveCertificate(
        parseReference(certificate.id),
        client.sureAddress,
        certificate.key,
      );
      return { ...loginOf(result, certificate.id), failed: false, ambient: !request.headers.authorization };
    } catch (error) {
      if (!(error instanceof MalformedError)) throw error;
      return { ...NOBODY, error: error.message };
    }
  }

  private async rationed({ client }: ApiRequest, id: string, type: KeyType, prove: Prove): Promise<Login> {
    const identity = parseReference(id);
    const guesser = {
      address: client.sureAddress,
      targets: await this.context.service.identities.keysAtStake(identity, type),
    };
    const result = await this.guesses.ration(
      guesser,
      () => prove(identity),
      ({ kind }) => kind === 'proven',
    );
    return loginOf(result, id);
  }

  private async withServerProof({ client }: ApiRequest, login: Login, fields: Fields): Promise<Login> {
    const cnonce = fields.bytes('cnonce');
    if (cnonce.length > MAX_SIGNED_NONCE_BYTES)
      throw new MalformedError(`"cnonce" can have at most ${MAX_SIGNED_NONCE_BYTES} bytes.`);
    const session = login.session ?? this.sessions.open(client.sureAddress);
    session.isSignedByServer = true;
    const sign = (): Promise<Buffer> =>
      signBytes('sha256', Buffer.concat([session.nonce, cnonce]), this.context.keys.privateKey);
    const signature = await this.serverProofs.run(sign, senderOf(client.sureAddress));
    return { ...login, session, serverProof: { serverAlg: 'SHA-256', serverSignature: signature.toString('base64') } };
  }
}

function loginOf(result: ProvenCaller | Refusal, id: string): Login {
  if (result.kind === 'proven') return { caller: result, id };
  // The server's own trouble says nothing about the credentials.
  if (result.code === ResponseCode.serverError || result.code === ResponseCode.tooBusy) {
    throw new HttpRefusal(statusOf(result.code), result.message, result.code);
  }
  return failed(result.message || 'The login failed.');
}
