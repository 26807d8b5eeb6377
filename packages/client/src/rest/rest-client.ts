import { randomBytes } from 'node:crypto';
import type { IncomingMessage } from 'node:http';
import {
  formatReference,
  type HdlError,
  type JsonObject,
  MalformedError,
  parseJson,
  ResponseCode,
  readLines,
} from '@hdl/core';
import { type Credentials, MacCode, secretMac, signBytes } from '@hdl/core/node';
import { badReply, ResponseError } from '../errors.ts';
import { type Endpoint, hostAndPort } from '../transport/endpoint.ts';
import { brokeOff, type Outgoing, readJson, VerifiedConnection } from './connection.ts';

type Parameter = string | number | boolean | undefined;

export interface RestRequest {
  readonly method: 'GET' | 'POST' | 'DELETE';
  /** Such as `/api/history/`. */
  readonly route: string;
  /** Follows the route, percent-encoded. */
  readonly name?: string;
  readonly parameters?: Readonly<Record<string, Parameter | readonly string[]>>;
  readonly headers?: Readonly<Record<string, string>>;
}

interface Reply<T> {
  readonly json: T;
  readonly etag: string | undefined;
}

interface ListReply<Head, Item> {
  readonly head: Head;
  readonly items: AsyncIterable<Item[]>;
}

/** Calls the REST API of one server as one identity. A secret is proven, and never sent. */
export class RestClient {
  private readonly endpoint: Endpoint;
  private readonly credentials: Credentials;
  private readonly connection: VerifiedConnection;
  private authorization: string | undefined;

  constructor(endpoint: Endpoint, credentials: Credentials) {
    this.endpoint = endpoint;
    this.credentials = credentials;
    this.connection = new VerifiedConnection(endpoint);
  }

  /** A refusal is thrown. */
  async call<T>(request: RestRequest): Promise<Reply<T>> {
    const response = await this.sendSignedIn(request);
    return { json: (await this.jsonOf(response)) as T, etag: response.headers.etag };
  }

  /** For a reply that ends in a list, which is read as it arrives. */
  async list<Item, Head = JsonObject>(request: RestRequest): Promise<ListReply<Head, Item>> {
    const response = await this.sendSignedIn({ ...request, parameters: { ...request.parameters, lines: true } });
    const batches = this.linesOf(response);
    const [head, ...first] = ((await batches.next()).value ?? []) as unknown[];
    if (!head) throw badReply(`${hostAndPort(this.endpoint)} sent an empty reply.`);
    async function* items(): AsyncGenerator<Item[]> {
      yield first as Item[];
      yield* batches as AsyncIterable<Item[]>;
    }
    return { head: head as Head, items: items() };
  }

  /** Ends the session. If that fails, the session times out by itself. */
  async close(): Promise<void> {
    if (!this.authorization) return;
    const headers = { Authorization: this.authorization };
    this.authorization = undefined;
    await this.connection.send({ method: 'DELETE', target: '/api/sessions/this', headers }).then(
      (response) => response.destroy(),
      () => {},
    );
  }

  private async sendSignedIn(request: RestRequest): Promise<IncomingMessage> {
    const send = async (): Promise<IncomingMessage> => {
      this.authorization ??= await this.signIn();
      const headers = { ...request.headers, Authorization: this.authorization };
      return this.connection.send({ method: request.method, target: targetOf(request), headers });
    };
    let response = await send();
    if (response.statusCode === 401) {
      // The session has timed out, perhaps while a question waited for its answer.
      response.destroy();
      this.authorization = undefined;
      response = await send();
    }
    if ((response.statusCode ?? 500) < 300) return response;
    throw this.refusalOf(response.statusCode, await this.jsonOf(response));
  }

  private async signIn(): Promise<string> {
    const ask = async (outgoing: Outgoing): Promise<JsonObject> => this.jsonOf(await this.connection.send(outgoing));
    const { sessionId, nonce } = await ask({ method: 'POST', target: '/api/sessions' });
    if (typeof sessionId !== 'string' || !/^[!#-~]+$/.test(sessionId) || typeof nonce !== 'string') {
      throw badReply(`${hostAndPort(this.endpoint)} did not open a session.`);
    }
    const json = { sessionId, ...(await proofFor(this.credentials, Buffer.from(nonce, 'base64'))) };
    const { authenticated, error, message } = await ask({ method: 'PUT', target: '/api/sessions/this', json });
    if (authenticated === true) return `Handle sessionId="${sessionId}"`;
    throw new ResponseError(
      ResponseCode.authenticationFailed,
      String(error ?? message ?? ''),
      'Check --id and its key.',
    );
  }

  private refusalOf(status: number | undefined, { responseCode, message = '' }: JsonObject): HdlError {
    const lacksRoute = status === 404 && responseCode === ResponseCode.protocolError;
    const remedy = lacksRoute ? `${hostAndPort(this.endpoint)} lacks this feature. It needs an hdl server.` : undefined;
    return new ResponseError(Number(responseCode ?? ResponseCode.serverError), String(message), remedy);
  }

  private async jsonOf(response: IncomingMessage): Promise<JsonObject> {
    try {
      return await readJson(response);
    } catch (error) {
      if (!(error instanceof MalformedError)) throw brokeOff(this.endpoint, error);
      throw badReply(
        `${hostAndPort(this.endpoint)} answered with status ${response.statusCode}, and not as the REST API does.`,
      );
    }
  }

  private async *linesOf(response: IncomingMessage): AsyncGenerator<unknown[]> {
    try {
      for await (const lines of readLines(response, { encoding: 'utf-8' })) {
        const items = lines
          .filter(({ text, problem }) => problem || text.trim() !== '')
          .map(({ text }) => parseJson(text));
        if (items.length > 0) yield items;
      }
    } catch (error) {
      throw brokeOff(this.endpoint, error);
    }
  }
}

function targetOf({ route, name = '', parameters = {} }: RestRequest): string {
  const pairs = Object.entries(parameters).flatMap(([key, values]) =>
    [values ?? []].flat().map((value): [string, string] => [key, String(value)]),
  );
  return `${route}${encodeURIComponent(name)}?${new URLSearchParams(pairs)}`;
}

async function proofFor(credentials: Credentials, nonce: Buffer): Promise<object> {
  const cnonce = randomBytes(16);
  const message = Buffer.concat([nonce, cnonce]);
  const who = { id: formatReference(credentials), cnonce: cnonce.toString('base64') };
  if ('key' in credentials) {
    const signature = await signBytes('sha256', message, credentials.key);
    return { ...who, type: 'HS_PUBKEY', alg: 'SHA256', signature: signature.toString('base64') };
  }
  const derivation = { salt: randomBytes(16), iterations: 10_000, bits: 160 };
  const mac = await secretMac(credentials.secret, message, { code: MacCode.pbkdf2, derivation });
  const { salt, iterations, bits: length } = derivation;
  return {
    ...who,
    type: 'HS_SECKEY',
    alg: 'PBKDF2-HMAC-SHA1',
    signature: mac.toString('base64'),
    salt: salt.toString('base64'),
    iterations,
    length,
  };
}
