import type { Readable } from 'node:stream';
import { codeOf, HdlError, messageOf } from '@hdl/core';

/** An open way to a server. It carries whole messages, and knows nothing of their meaning. */
export interface Link {
  readonly isOpen: boolean;
  /** The HTTP tunnel puts the handle in its path. */
  send(message: Buffer, handle: string): void;
  /** Calls are served in order. */
  receive(): Promise<Buffer>;
  /** Hands over what follows the messages received so far. Destroying the stream closes the connection. */
  takeStream(): Readable;
  close(reason?: unknown): void;
}

export interface LinkOptions {
  /** To connect, and for each read. */
  readonly timeoutMs: number;
  /** Whether a datagram that gets no answer may be sent again. */
  readonly repeatable: boolean;
  /** Gives up connecting. */
  readonly signal?: AbortSignal | undefined;
}

const REASONS: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'connection refused',
  ECONNRESET: 'the server closed the connection',
  EPIPE: 'the server closed the connection',
  ENETUNREACH: 'the network is unreachable',
  EHOSTUNREACH: 'the host is unreachable',
  ENOTFOUND: 'there is no host of this name',
};

export function linkError(cause: unknown): HdlError {
  if (cause instanceof HdlError) return cause;
  return new HdlError('UNREACHABLE', REASONS[codeOf(cause) ?? ''] ?? messageOf(cause), { cause });
}

export function silence(milliseconds: number): HdlError {
  return linkError(`no answer in ${milliseconds / 1000} s`);
}
