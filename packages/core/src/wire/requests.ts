// The bodies of requests. RFC 3652 has resolution in section 3.2, authentication in 3.5, changes in 3.6, lists in 3.7
// and sessions in 3.8.
import type { ValueReference } from '../names.ts';
import type { HandleValue, ValueFilter } from '../values.ts';
import { WireReader, type WireWriter } from './bytes.ts';
import { OpCode } from './codes.ts';
import { NO_BYTES, readDigest } from './message.ts';
import { readReference, readValue, writeReference, writeValue } from './values.ts';

export interface ResolveRequest extends ValueFilter {
  readonly kind: 'resolve';
  readonly handle: string;
}

/** Without a filter it asks for all values. */
export function resolveRequest(
  handle: string,
  { indexes = [], types = [] }: Partial<ValueFilter> = {},
): ResolveRequest {
  return { kind: 'resolve', handle, indexes, types };
}

export type RecordWrite =
  | { readonly kind: 'create'; readonly handle: string; readonly values: readonly HandleValue[] }
  | { readonly kind: 'addValues'; readonly handle: string; readonly values: readonly HandleValue[] }
  | { readonly kind: 'modifyValues'; readonly handle: string; readonly values: readonly HandleValue[] }
  | { readonly kind: 'removeValues'; readonly handle: string; readonly indexes: readonly number[] }
  | { readonly kind: 'delete'; readonly handle: string };

export type ListRequest = { readonly kind: 'listHandles'; readonly handle: string } | { readonly kind: 'listPrefixes' };

export interface HomeRequest {
  readonly kind: 'home' | 'unhome';
  readonly handle: string;
}

export interface VerifyRequest extends ValueReference {
  readonly kind: 'verifyChallenge';
  readonly nonce: Buffer;
  readonly digest: Buffer;
  readonly proof: Buffer;
}

/** The bodies depend on the version, and have their own codecs. */
export interface ReplicationRequest {
  readonly kind: 'retrieveTransactions' | 'dump';
  readonly body: Buffer;
}

/** What a service carries out, whichever way it arrives. */
export type Operation =
  | ResolveRequest
  | RecordWrite
  | ListRequest
  | HomeRequest
  | VerifyRequest
  | ReplicationRequest
  | { readonly kind: 'getSiteInfo' | 'backup' | 'nextTransactionId' };

export interface ChallengeAnswer {
  readonly kind: 'answerChallenge';
  /** `HS_PUBKEY` or `HS_SECKEY`. */
  readonly keyType: string;
  readonly identity: ValueReference;
  readonly proof: Buffer;
}

export interface SessionSetup {
  readonly kind: 'setUpSession';
  readonly mode: number;
  readonly timeoutSeconds: number;
  /** An empty handle with index -1 is anonymous. */
  readonly identity: ValueReference;
  /** Empty unless the mode is Diffie-Hellman. */
  readonly publicKey: Buffer;
}

export type Request =
  Operation | ChallengeAnswer | SessionSetup | { readonly kind: 'endSession' | 'exchangeSessionKey' };

/** The only key exchange that works in any Handle.Net release. */
export const DIFFIE_HELLMAN_MODE = 4;

export function isRecordWrite(request: Request): request is RecordWrite {
  return OpCode[request.kind] >= OpCode.create && OpCode[request.kind] <= OpCode.modifyValues;
}

/** Whether only a primary may take the request. */
export function isWrite(request: Request): request is RecordWrite | HomeRequest {
  return isRecordWrite(request) || request.kind === 'home' || request.kind === 'unhome';
}

/** The service that an interface must offer to take the request. */
export function serviceNeeded(request: Request): 'query' | 'admin' | 'any' {
  switch (request.kind) {
    case 'resolve':
      return 'query';
    case 'getSiteInfo':
    case 'answerChallenge':
    case 'verifyChallenge':
    case 'setUpSession':
    case 'endSession':
    case 'exchangeSessionKey':
      return 'any';
    default:
      return 'admin';
  }
}

export function writeRequest(out: WireWriter, request: Request): WireWriter {
  switch (request.kind) {
    case 'resolve':
      out.text(request.handle).list(request.indexes, writeIndex);
      return out.list(request.types, (_, type) => out.text(type));
    case 'create':
    case 'addValues':
    case 'modifyValues':
      return out.text(request.handle).list(request.values, writeValue);
    case 'removeValues':
      return out.text(request.handle).list(request.indexes, writeIndex);
    case 'delete':
    case 'listHandles':
    case 'home':
    case 'unhome':
      return out.text(request.handle);
    case 'answerChallenge':
      writeReference(out.text(request.keyType), request.identity);
      return out.bytes(request.proof);
    case 'verifyChallenge':
      writeReference(out, request);
      return out.bytes(request.nonce).bytes(request.digest).bytes(request.proof);
    case 'setUpSession':
      writeReference(out.uint16(request.mode).uint32(request.timeoutSeconds), request.identity);
      return out.bytes(request.publicKey).uint16(0);
    case 'retrieveTransactions':
    case 'dump':
      return out.raw(request.body);
    case 'getSiteInfo':
    case 'listPrefixes':
    case 'backup':
    case 'nextTransactionId':
    case 'endSession':
    case 'exchangeSessionKey':
      return out.text('/');
  }
}

const KIND_BY_OP_CODE = new Map(
  Object.entries(OpCode).map(([kind, code]) => [code as number, kind as Request['kind']]),
);

/** Gives `undefined` for an operation that the protocol does not have. */
export function decodeRequest(opCode: number, body: Buffer): Request | undefined {
  const kind = KIND_BY_OP_CODE.get(opCode);
  const input = new WireReader(body);
  switch (kind) {
    case undefined:
      return undefined;
    case 'resolve':
      return { kind, handle: input.text(), indexes: input.list(readIndex), types: input.list(readText) };
    case 'create':
    case 'addValues':
    case 'modifyValues':
      return { kind, handle: input.text(), values: input.list(readValue) };
    case 'removeValues':
      return { kind, handle: input.text(), indexes: input.list(readIndex) };
    case 'delete':
    case 'listHandles':
    case 'home':
    case 'unhome':
      return { kind, handle: input.text() };
    case 'answerChallenge':
      return { kind, keyType: input.text(), identity: readReference(input), proof: input.bytes() };
    case 'verifyChallenge':
      return {
        kind,
        ...readReference(input),
        nonce: input.bytes(),
        digest: readBareDigest(input),
        proof: input.bytes(),
      };
    case 'setUpSession': {
      const setup = { kind, mode: input.uint16(), timeoutSeconds: input.uint32(), identity: readReference(input) };
      return { ...setup, publicKey: setup.mode === DIFFIE_HELLMAN_MODE ? input.bytes() : NO_BYTES };
    }
    case 'retrieveTransactions':
    case 'dump':
      return { kind, body };
    default:
      return { kind };
  }
}

function writeIndex(out: WireWriter, index: number): void {
  out.uint32(index);
}

function readIndex(input: WireReader): number {
  return input.int32();
}

function readText(input: WireReader): string {
  return input.text();
}

function readBareDigest(input: WireReader): Buffer {
  return readDigest(input).digest;
}
