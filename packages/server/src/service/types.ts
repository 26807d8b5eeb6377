import {
  CURRENT_VERSION,
  Flag,
  type HandleValue,
  type MaybePromise,
  type Referral,
  type Refusal,
  type Reply,
  type ValueReference,
  type ValuesReply,
} from '@hdl/core';
import type { Streaming } from '@hdl/replication';
import type { Page } from '@hdl/storage';
import type { Budget } from '../limits/budget.ts';

/** The stored key that a proof was checked against, so that a login can end when it changes. */
export interface KeyEvidence extends ValueReference {
  readonly kind: 'stored';
  readonly type: string;
  readonly data: Buffer;
}

/** The same for a key that another server holds, which has to be asked again. */
export interface RemoteEvidence {
  readonly kind: 'remote';
  /** The bytes that it keeps for that. */
  readonly size: number;
  stillHolds(): MaybePromise<boolean>;
}

export interface ProvenCaller {
  readonly kind: 'proven';
  readonly identity: ValueReference;
  /** Whoever controls the identity, and so could make up others like it. Its sessions count together. */
  readonly account: string;
  readonly evidence: KeyEvidence | RemoteEvidence;
}

export type Caller =
  | ProvenCaller
  /** One who has signed in to a search account is a stranger to every rule but that of searching. */
  | { readonly kind: 'anonymous'; readonly hasSearchAccount?: boolean }
  /** Its proof failed. It gets nothing, but the protocol wants 400 ahead of that failure if the identity lacks the right. */
  | { readonly kind: 'unproven'; readonly identity: ValueReference; readonly refusal: Refusal };

export const ANONYMOUS: Caller = { kind: 'anonymous' };

/** What comes with a request besides its body. */
export interface Call {
  readonly caller: Caller;
  readonly budget: Budget;
  /** The address that it came from, where its work waits in line with that of others. */
  readonly address?: string;
  /** Bits of `Flag`. */
  readonly flags: number;
  /** Of the reply. REST and the proxy use the current one. */
  readonly version: number;
  /** Of the request, where its body depends on that. */
  readonly requestVersion?: number;
  readonly recursionCount: number;
  /** Judges the stored values, or their absence, once a write is authorized and atomically with it. */
  readonly precondition?: ((stored: readonly HandleValue[] | undefined) => Refusal | undefined) | undefined;
}

/** Of a stranger who follows a link. */
export function publicCall(flags: number, budget: Budget): Call {
  return { caller: ANONYMOUS, budget, flags: flags | Flag.publicOnly, version: CURRENT_VERSION, recursionCount: 0 };
}

export interface Listing {
  readonly kind: 'listing';
  count(): Promise<number>;
  names(page?: Page): AsyncIterable<string[]>;
}

export interface Written {
  readonly kind: 'written';
  /** Differs from the request's after minting. */
  readonly handle: string;
  /** Whether a record or value that existed was overwritten. */
  readonly replaced: boolean;
}

/** A refusal with code 402 asks the listener to challenge the caller. */
export type Outcome =
  | Refusal
  | Referral
  | ValuesReply
  | Written
  | Listing
  | Streaming
  | Extract<Reply, { kind: 'done' | 'site' | 'verified' }>;
