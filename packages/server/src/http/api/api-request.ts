import type { IncomingMessage, ServerResponse } from 'node:http';
import { TLSSocket } from 'node:tls';
import { CURRENT_VERSION, Flag, MalformedError, type MaybePromise, parseJson, type Refusal } from '@hdl/core';
import type { HttpListenerConfig } from '@hdl/directory';
import type { ServerContext } from '../../context.ts';
import { Budget } from '../../limits/budget.ts';
import { checkJsonParts } from '../../limits/json.ts';
import { LOGGED_OP_CODES, type OutcomeOf, type ServiceOperation } from '../../service/operations.ts';
import { ANONYMOUS, type Call, type Caller } from '../../service/types.ts';
import { hasBody, mediaType, readBody } from '../body.ts';
import type { Client } from '../client-address.ts';
import type { Login } from '../login/types.ts';
import { MAX_PARAMETERS, Parameters } from './parameters.ts';

/** Room for the largest record. */
const MAX_JSON_PARTS = 100_000;

/** One request to the API, and what has been learnt about it so far. */
export class ApiRequest {
  readonly listener: HttpListenerConfig;
  readonly context: ServerContext;
  readonly request: IncomingMessage;
  readonly response: ServerResponse;
  readonly client: Client;
  readonly startedAt = Date.now();
  readonly parameters = new Parameters();
  /** What the path holds after the route, decoded: mostly a handle. */
  name = '';
  /** Echoed in the reply, spelled as in the request. */
  handle: string | undefined;
  /** For the access log. */
  opCode = 0;
  login: Login = { caller: ANONYMOUS };
  /** The name of a JSONP callback. */
  callback: string | undefined;
  pretty = false;
  /** A list goes out as JSON Lines. */
  lines = false;

  constructor(
    context: ServerContext,
    listener: HttpListenerConfig,
    request: IncomingMessage,
    response: ServerResponse,
    client: Client,
  ) {
    this.context = context;
    this.listener = listener;
    this.request = request;
    this.response = response;
    this.client = client;
  }

  get secure(): boolean {
    return this.request.socket instanceof TLSSocket;
  }

  /** Any web page can send these methods with the credentials that a browser remembers. */
  get isSimpleMethod(): boolean {
    const { method } = this.request;
    return method === 'GET' || method === 'HEAD' || method === 'POST';
  }

  /** Any web page can read a JSONP reply, so it shows only what anyone may see. */
  get isScriptRead(): boolean {
    return this.callback !== undefined && this.isSimpleMethod;
  }

  get caller(): Caller {
    return this.isScriptRead ? ANONYMOUS : this.login.caller;
  }

  get hasJsonBody(): boolean {
    return mediaType(this.request) === 'application/json' && hasBody(this.request);
  }

  private call(flags = 0, precondition?: Call['precondition']): Call {
    const { parameters } = this;
    const asked =
      (parameters.boolean('cert') ? Flag.certify : 0) | (parameters.boolean('doNotRefer') ? Flag.doNotRefer : 0);
    return {
      caller: this.caller,
      budget: new Budget(),
      address: this.client.sureAddress,
      flags: Flag.recursive | Flag.cacheCertify | asked | flags,
      version: CURRENT_VERSION,
      recursionCount: 0,
      precondition,
    };
  }

  /** Asks the service for what the request is about, under which it is then logged. */
  perform<Asked extends Extract<ServiceOperation, { kind: keyof typeof LOGGED_OP_CODES }>>(
    operation: Asked,
    flags = 0,
    precondition?: Call['precondition'],
  ): MaybePromise<OutcomeOf<Asked['kind']>> {
    this.opCode = LOGGED_OP_CODES[operation.kind];
    return this.context.service.handle(operation, this.call(flags, precondition));
  }

  /** Gives the refusal for a caller who lacks the role. */
  async checkAdmin(role: 'server' | 'status'): Promise<Refusal | undefined> {
    const outcome = await this.context.service.handle({ kind: 'checkAdmin', role }, this.call());
    return outcome.kind === 'refusal' ? outcome : undefined;
  }

  async readJson(mostParts = MAX_JSON_PARTS): Promise<unknown> {
    if (mediaType(this.request) !== 'application/json') {
      throw new MalformedError('The body must be sent with Content-Type: application/json.');
    }
    const charset = /;\s*charset="?([^";\s]+)/i.exec(this.request.headers['content-type'] ?? '')?.[1];
    const text = decodeBody(await this.readBytes(), charset ?? 'utf-8');
    checkJsonParts(text, mostParts);
    return parseJson(text);
  }

  /** Adds the fields of a form or a JSON object. A body of another type is ignored. */
  async readBodyParameters(): Promise<void> {
    if (this.hasJsonBody) this.parameters.addJson(await this.readJson(3 * MAX_PARAMETERS));
    else if (mediaType(this.request) === 'application/x-www-form-urlencoded') {
      this.parameters.addForm((await this.readBytes()).toString('latin1'));
    }
  }

  readBytes(): Promise<Buffer> {
    return readBody(this.request, this.context.directory.http.max_request_bytes);
  }
}

function decodeBody(body: Buffer, charset: string): string {
  try {
    return new TextDecoder(charset, { fatal: true }).decode(body);
  } catch {
    throw new MalformedError(`The body cannot be read as ${charset.slice(0, 40)}. Send it as UTF-8.`);
  }
}
