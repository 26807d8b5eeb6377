import {
  asObject,
  asText,
  HashOption,
  MalformedError,
  parseJson,
  type Site,
  version,
  WireReader,
  WireWriter,
} from '@hdl/core';
import { serverPosition } from '@hdl/core/node';
import type { DumpRecord } from './dump.ts';
import { type Position, type Positions, positionFrom } from './positions.ts';
import type { TransactionRecord } from './transactions.ts';

/** The handles that one server of the puller's site keeps. */
export interface Share {
  readonly hashOption: number;
  readonly serverCount: number;
  readonly serverIndex: number;
}

/** The parts of a dump that can be resumed, in the order in which they are sent. */
export const Section = { handleChanges: 0, prefixChanges: 1, handles: 2, prefixes: 3 } as const;

export interface ResumePoint {
  readonly section: number;
  readonly after: string;
}

export interface DumpRequest {
  readonly share: Share;
  readonly resume?: ResumePoint | undefined;
}

export type TransactionsQuery =
  | { readonly mode: 'ownQueue'; readonly position: Position }
  /** `ownName` is the puller's site, whose queues it does not want back. */
  | { readonly mode: 'allQueues'; readonly positions: Positions; readonly ownName?: string | undefined };

export type TransactionsRequest = TransactionsQuery & { readonly share: Share };

export const EVERYTHING: Share = { hashOption: HashOption.handle, serverCount: 1, serverIndex: 0 };
/** The first version with the mode byte, and so with `allQueues`. */
export const ALL_QUEUES_VERSION = version(2, 9);
/** The first version with TLS streams and resumed dumps. */
export const TLS_VERSION = version(2, 8);

export function shareOf(site: Site, serverIndex: number): Share {
  return { hashOption: site.hashOption, serverCount: site.servers.length, serverIndex };
}

export function isInShare(handle: string, share: Share): boolean {
  return serverPosition(handle, share.hashOption, share.serverCount) === share.serverIndex;
}

function writeShare(out: WireWriter, share: Share): WireWriter {
  return out.uint8(share.hashOption).uint32(share.serverCount).uint32(share.serverIndex);
}

function readShare(input: WireReader): Share {
  const share = { hashOption: input.uint8(), serverCount: input.int32(), serverIndex: input.int32() };
  if (share.hashOption > HashOption.handle) throw new MalformedError(`Hash option ${share.hashOption} is unknown.`);
  if (share.serverIndex < 0 || share.serverIndex >= share.serverCount) {
    throw new MalformedError(`A site of ${share.serverCount} servers has no server ${share.serverIndex}.`);
  }
  return share;
}

export function encodeDumpRequest({ share, resume }: DumpRequest): Buffer {
  const out = writeShare(new WireWriter(), share);
  return (resume ? out.text(resume.after).uint32(resume.section) : out).finish();
}

export function decodeDumpRequest(body: Buffer): DumpRequest {
  const input = new WireReader(body);
  const share = readShare(input);
  return input.remaining > 0 ? { share, resume: { after: input.text(), section: input.int32() } } : { share };
}

export function encodeTransactionsRequest(request: TransactionsRequest, messageVersion: number): Buffer {
  const out = new WireWriter();
  if (request.mode === 'allQueues') out.uint8(1).text(stateToJson(request.positions, request.ownName));
  else {
    if (messageVersion >= ALL_QUEUES_VERSION) out.uint8(0);
    out.int64(request.position.lastId).int64(request.position.lastTime);
  }
  return writeShare(out, request.share).finish();
}

export function decodeTransactionsRequest(body: Buffer, messageVersion: number): TransactionsRequest {
  const input = new WireReader(body);
  const mode = messageVersion >= ALL_QUEUES_VERSION ? input.uint8() : 0;
  if (mode === 1) return { mode: 'allQueues', ...stateFromJson(input.text()), share: readShare(input) };
  if (mode !== 0) throw new MalformedError(`Replication mode ${mode} is unknown.`);
  return { mode: 'ownQueue', position: { lastId: input.int64(), lastTime: input.int64() }, share: readShare(input) };
}

function stateToJson(positions: Positions, ownName: string | undefined): string {
  const states = [...positions].map(([queue, at]) => [queue, { lastTxnId: at.lastId, lastTimestamp: at.lastTime }]);
  return JSON.stringify({ replicationServerStates: Object.fromEntries(states), ownName });
}

function stateFromJson(text: string): { positions: Positions; ownName: string | undefined } {
  const { replicationServerStates, ownName } = asObject(parseJson(text), 'The replication state');
  const positions = new Map<string, Position>();
  for (const [queue, state] of Object.entries(asObject(replicationServerStates ?? {}, 'The list of positions'))) {
    const { lastTxnId, lastTimestamp } = asObject(state, 'A position');
    positions.set(queue, positionFrom(lastTxnId, lastTimestamp));
  }
  return { positions, ownName: ownName == null ? undefined : asText(ownName, 'The name of the site') };
}

/** One source server as one puller sees it. A stream gives records in batches, and throws unless it is complete. */
export interface Feed {
  /** Names the server in messages. */
  readonly label: string;
  /** What the puller calls the server's own queue. A mirror has none. */
  readonly queue: string | undefined;
  readonly canResume: boolean;
  dump(resume?: ResumePoint): AsyncIterable<DumpRecord[]>;
  transactions(query: TransactionsQuery): AsyncIterable<TransactionRecord[]>;
}
