// What the service can be asked: the protocol's operations, and those that only HTTP offers.

import { type Namespace, OpCode, type Operation, type Refusal, type ValuesReply } from '@hdl/core';
import type { Restored, RestoreRequest } from './history/restore.ts';
import type { Undoing, UndoRequest } from './history/undo.ts';
import type { HistoryRequest, ReadableHistory } from './history/versions.ts';
import type { Found, SearchRequest } from './search.ts';
import type { Outcome } from './types.ts';

type LocalOperation =
  | SearchRequest
  | HistoryRequest
  | RestoreRequest
  | { readonly kind: 'eraseHistory'; readonly handle: string }
  | UndoRequest
  /** The namespace that governs links to this handle. */
  | { readonly kind: 'readPrefixNamespace'; readonly handle: string }
  /** The public values of a handle that a 10320/loc value names, wherever it is. One that does not resolve has none. */
  | { readonly kind: 'readIncluded'; readonly handle: string }
  /** Whether the caller is a server admin, or with `status` may read the server's status. */
  | { readonly kind: 'checkAdmin'; readonly role: 'server' | 'status' };

export type ServiceOperation = Operation | LocalOperation;

interface LocalOutcomes {
  readonly search: Found;
  readonly readHistory: ReadableHistory;
  readonly restore: Restored | Outcome;
  readonly eraseHistory: { readonly kind: 'erased'; readonly versions: number };
  readonly undo: Undoing;
  readonly readPrefixNamespace: { readonly kind: 'namespace'; readonly namespace: Namespace | undefined };
  readonly readIncluded: ValuesReply;
  readonly checkAdmin: { readonly kind: 'done' };
}

export type OutcomeOf<Kind extends ServiceOperation['kind']> = Kind extends keyof LocalOutcomes
  ? LocalOutcomes[Kind] | Refusal
  : Outcome;

/** For the access log and the metrics. Those from 2000 are hdl's own, and never travel in a message. */
export const LOGGED_OP_CODES = {
  ...OpCode,
  search: 2000,
  readHistory: 2001,
  restore: 2002,
  eraseHistory: 2003,
  undo: 2004,
} as const;
