import type { Writable } from 'node:stream';
import type { Message, Request, ValueReference } from '@hdl/core';
import type { ListenerConfig } from '@hdl/directory';
import type { Streaming } from '@hdl/replication';
import type { ServerSession } from './sessions.ts';

/** Where a message came from. */
export interface Origin {
  readonly listener: ListenerConfig;
  readonly address: string;
}

/** A request and what its reply must echo. */
export interface WireRequest {
  readonly origin: Origin;
  readonly startedAt: number;
  /** The whole message, in clear. */
  readonly bytes: Buffer;
  readonly message: Message;
  readonly request: Request;
  readonly session: ServerSession | undefined;
  /** The version of the reply. */
  readonly version: number;
  readonly requestId: number;
  readonly keepAlive: boolean;
  /** Known once the request is authenticated. */
  identity: ValueReference | undefined;
}

export type WireResponse =
  | Buffer
  /** Nothing is to be sent. */
  | undefined
  | { readonly parts: AsyncIterable<Buffer> }
  | { readonly first: Buffer; readonly stream: Streaming };

/** Writes the parts no faster than the other side reads them, and stops if it goes away. */
export async function writeParts(parts: AsyncIterable<Buffer>, output: Writable): Promise<void> {
  for await (const part of parts) {
    if (output.destroyed) return;
    if (output.write(part)) continue;
    await new Promise<void>((resume) => {
      const done = (): void => {
        output.off('drain', done).off('close', done);
        resume();
      };
      output.on('drain', done).on('close', done);
    });
  }
}

/** What Node keeps for each chunk besides its bytes. A sender chooses how small the chunks are. */
export const CHUNK_OVERHEAD_BYTES = 256;
