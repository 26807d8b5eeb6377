import type { Caller, ProvenCaller } from '../../service/types.ts';

export interface SignedIn {
  readonly caller: ProvenCaller;
  /** The identity as the client spelled it. */
  readonly id: string;
}

export interface RestSession {
  readonly id: string;
  readonly nonce: Buffer;
  /** Of the client that opened it. */
  readonly address: string;
  lastUsedAt: number;
  /** The server has signed its nonce, to prove itself. */
  isSignedByServer?: boolean;
  user: SignedIn | undefined;
}

export interface ServerProof {
  readonly serverAlg: string;
  readonly serverSignature: string;
}

/** What a request's credentials came to. */
export interface Login {
  readonly caller: Caller;
  readonly id?: string | undefined;
  readonly session?: RestSession | undefined;
  /** The credentials are of a kind that a browser sends unasked: Basic, or a certificate without the header. */
  readonly ambient?: boolean;
  /** The credentials were wrong, so the request gets nothing. */
  readonly failed?: boolean;
  /** Why the caller is anonymous in spite of what it sent. */
  readonly error?: string | undefined;
  readonly serverProof?: ServerProof | undefined;
}
