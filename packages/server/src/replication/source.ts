import { MalformedError, NO_BYTES, type Refusal, type ReplicationRequest, refuse } from '@hdl/core';
import {
  type DumpRequest,
  decodeDumpRequest,
  decodeTransactionsRequest,
  dumpGrammar,
  NO_POSITION,
  parseQueueName,
  queueName,
  type TransactionsRequest,
  transactionGrammar,
} from '@hdl/core/replication';
import { OWN_QUEUE, type Store } from '@hdl/storage';
import { Note } from '@hdl/storage/replication';
import type { ServerDirectory } from '../directory/types.ts';
import type { Call, Streaming } from '../service/types.ts';
import { dumpRecords, type Holdings, type Offer, transactionRecords } from './outgoing.ts';
import type { Sender } from './sender.ts';
import type { ReplicationSettings } from './settings.ts';

const NO_LOG = refuse('notSupported', 'This server keeps no transaction log.');
const NOT_A_PRIMARY = refuse(
  'notSupported',
  'A mirror has no transactions of its own. Set "replication_pull_other_transactions" on the puller.',
);
/** The first byte of a request in mode 1. In older versions it is the top of an id, and so never 1. */
const ALL_QUEUES = 1;

/** Answers those who pull from this server. */
export class Source {
  private readonly directory: ServerDirectory;
  private readonly store: Store;
  private readonly settings: ReplicationSettings;
  private readonly sender: Sender;

  constructor(directory: ServerDirectory, store: Store, settings: ReplicationSettings, sender: Sender) {
    this.directory = directory;
    this.store = store;
    this.settings = settings;
    this.sender = sender;
  }

  refusal({ kind, body }: ReplicationRequest): Refusal | undefined {
    const { servesPullers, relays } = this.settings;
    const isMirror = !this.directory.site.primary;
    if (isMirror && !(servesPullers && relays)) return refuse('notResponsible', 'This mirror serves no other server.');
    if (!servesPullers || !this.store.log) return NO_LOG;
    return isMirror && kind === 'retrieveTransactions' && body[0] !== ALL_QUEUES ? NOT_A_PRIMARY : undefined;
  }

  async serve({ kind, body }: ReplicationRequest, call: Call): Promise<Refusal | Streaming> {
    const { store } = this;
    if (!store.log) return NO_LOG;
    if (this.sender.isBusy) return refuse('serverError', 'Too many replication streams are open.');
    const holdings = { store, log: store.log };
    try {
      if (kind === 'dump') return await this.serveDump(holdings, decodeDumpRequest(body), call);
      const request = decodeTransactionsRequest(body, call.requestVersion ?? call.version);
      return await this.serveTransactions(holdings, request, call);
    } catch (error) {
      if (error instanceof MalformedError) return refuse('protocolError', error.message);
      throw error;
    }
  }

  private async serveDump(holdings: Holdings, request: DumpRequest, call: Call): Promise<Refusal | Streaming> {
    const { primary } = this.directory.site;
    // An empty dump would pass for the whole service, and wipe the puller.
    if (!primary && this.settings.pull && (await holdings.log.positions()).size === 0) {
      return refuse('serverError', 'This mirror has not had its own first dump yet.');
    }
    const records = dumpRecords(holdings, request, primary);
    return {
      kind: 'streaming',
      body: NO_BYTES,
      send: (to) => this.sender.send(to, call.version, dumpGrammar, records),
    };
  }

  private async serveTransactions(
    holdings: Holdings,
    request: TransactionsRequest,
    call: Call,
  ): Promise<Refusal | Streaming> {
    const offers = await this.offersFor(holdings, request);
    if (!Array.isArray(offers)) return offers;
    const records = transactionRecords(holdings, request, offers);
    return {
      kind: 'streaming',
      body: Buffer.of(0),
      send: (to) => this.sender.send(to, call.version, transactionGrammar, records),
    };
  }

  private async offersFor({ log }: Holdings, request: TransactionsRequest): Promise<Offer[] | Refusal> {
    const { site, position } = this.directory;
    const own = { queue: OWN_QUEUE, name: '', time: Date.now() };
    if (request.mode === 'ownQueue') return site.primary ? [{ ...own, from: request.position }] : NOT_A_PRIMARY;

    const pulled = this.settings.relays ? [...(await log.positions())] : [];
    const queues = pulled
      .filter(([queue]) => parseQueueName(queue).siteName !== request.ownName)
      .map(([queue, { lastTime }]) => ({ queue, name: queue, time: lastTime }));
    if (site.primary) {
      const siteName = this.settings.pull && (await log.readNote(Note.ownSite));
      if (!siteName) return refuse('notSupported', 'This primary is in no sites handle, so its queue has no name.');
      queues.unshift({ ...own, name: queueName(position, siteName) });
    }
    return queues.map((queue) => ({ ...queue, from: request.positions.get(queue.name) ?? NO_POSITION }));
  }
}
