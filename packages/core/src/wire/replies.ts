// The bodies of replies. RFC 3652 has errors in section 3.3, referrals in 3.4, and the others with their requests.
import type { Site } from '../sites.ts';
import type { HandleValue } from '../values.ts';
import { WireReader, type WireWriter } from './bytes.ts';
import { Flag, OpCode, ResponseCode, version } from './codes.ts';
import { type Message, type RequestDigest, readDigest, writeDigest } from './message.ts';
import { decodeSite, encodeSite } from './sites.ts';
import { readValue, writeValue } from './values.ts';

export interface Refusal {
  readonly kind: 'refusal';
  readonly code: number;
  readonly message: string;
}

export interface Referral {
  readonly kind: 'referral';
  readonly code: number;
  readonly handle: string;
  readonly values: readonly HandleValue[];
}

export interface ValuesReply {
  readonly kind: 'values';
  readonly handle: string;
  readonly values: readonly HandleValue[];
}

export type Reply =
  | Refusal
  | Referral
  | ValuesReply
  | { readonly kind: 'done' }
  | { readonly kind: 'created'; readonly handle: string }
  | { readonly kind: 'names'; readonly names: readonly string[] }
  | { readonly kind: 'site'; readonly site: Site }
  | { readonly kind: 'verified'; readonly valid: boolean }
  | { readonly kind: 'challenge'; readonly nonce: Buffer }
  | { readonly kind: 'session'; readonly mode: number; readonly data: Buffer };

export function refuse(reason: keyof typeof ResponseCode, message = ''): Refusal {
  return { kind: 'refusal', code: ResponseCode[reason], message };
}

export function responseCodeOf(reply: { readonly kind: string; readonly code?: number }): number {
  return reply.code ?? (reply.kind === 'challenge' ? ResponseCode.authenticationNeeded : ResponseCode.success);
}

/** Before 2.5 two codes had other numbers. */
export function responseCodeInVersion(code: number, replyVersion: number): number {
  if (replyVersion >= version(2, 5)) return code;
  if (code === ResponseCode.invalidValue) return ResponseCode.valueExists;
  return code === ResponseCode.readOnly ? ResponseCode.prefixReferral : code;
}

export function writeReply(out: WireWriter, reply: Reply, digest?: RequestDigest): WireWriter {
  // A 2.0 challenge has its digest last.
  if (reply.kind === 'challenge' && digest?.code === 0) return out.bytes(reply.nonce).bytes(digest.digest);
  if (digest) writeDigest(out, digest);
  switch (reply.kind) {
    case 'values':
      return out.text(reply.handle).list(reply.values, writeValue);
    case 'refusal':
      return out.text(reply.message);
    case 'referral':
      out.text(reply.handle);
      return reply.values.length > 0 ? out.list(reply.values, writeValue) : out;
    case 'done':
      return out;
    case 'created':
      return out.text(reply.handle);
    case 'names':
      return out.list(reply.names, (_, name) => out.text(name));
    case 'site':
      return out.raw(encodeSite(reply.site));
    case 'verified':
      return out.uint8(reply.valid ? 1 : 0);
    case 'challenge':
      return out.bytes(reply.nonce);
    case 'session':
      return out.uint16(reply.mode).bytes(reply.data).uint16(0);
  }
}

export function decodeReply(message: Message): { readonly reply: Reply; readonly digest: RequestDigest | undefined } {
  const input = new WireReader(message.body);
  if (message.flags & Flag.requestDigest) {
    const digest = readDigest(input);
    return { digest, reply: readReply(input, message) };
  }
  const reply = readReply(input, message);
  return { reply, digest: reply.kind === 'challenge' ? { code: 0, digest: input.bytes() } : undefined };
}

function readReply(input: WireReader, message: Message): Reply {
  const oldReadOnly = message.responseCode === ResponseCode.prefixReferral && message.version < version(2, 5);
  const code = oldReadOnly ? ResponseCode.readOnly : message.responseCode;
  switch (code) {
    case ResponseCode.success:
      return readSuccess(input, message.opCode);
    case ResponseCode.authenticationNeeded:
      return { kind: 'challenge', nonce: input.bytes() };
    case ResponseCode.serviceReferral:
    case ResponseCode.prefixReferral:
      return { kind: 'referral', code, handle: input.text(), values: input.remaining > 0 ? input.list(readValue) : [] };
    default:
      return { kind: 'refusal', code, message: input.remaining > 0 ? input.text() : '' };
  }
}

function readSuccess(input: WireReader, opCode: number): Reply {
  switch (opCode) {
    case OpCode.resolve:
      return { kind: 'values', handle: input.text(), values: input.list(readValue) };
    case OpCode.getSiteInfo:
      return { kind: 'site', site: decodeSite(input.rest()) };
    case OpCode.create:
      // Old servers do not name the handle.
      return input.remaining > 0 ? { kind: 'created', handle: input.text() } : { kind: 'done' };
    case OpCode.listHandles:
    case OpCode.listPrefixes:
      return { kind: 'names', names: input.list(() => input.text()) };
    case OpCode.verifyChallenge:
      return { kind: 'verified', valid: input.uint8() === 1 };
    case OpCode.setUpSession:
      return { kind: 'session', mode: input.uint16(), data: input.bytes() };
    default:
      return { kind: 'done' };
  }
}
