import { MalformedError, NO_BYTES, type Refusal, type ReplicationRequest, refuse } from '@hdl/core';
import type { ServerDirectory } from '@hdl/directory';
import { OWN_QUEUE, type Store } from '@hdl/storage';
import { Note } from '../receiving/succession.ts';
import { dumpGrammar } from '../streams/dump.ts';
import { NO_POSITION, parseQueueName, queueName } from '../streams/positions.ts';
import {
  type DumpRequest,
  decodeDumpRequest,
  decodeTransactionsRequest,
  type TransactionsRequest,
} from '../streams/requests.ts';
import { transactionGrammar } from '../streams/transactions.ts';
import { dumpRecords, type Holdings, type Offer, transactionRecords } from './outgoing.ts';
import type { Sender, Streaming } from './sender.ts';

const NO_LOG = refuse('notSupported', 'This server keeps no transaction log.');
const NOT_A_PRIMARY = refuse(
  'notSupported',
  'A mirror has no transactions of its own. Set "replication_pull_other_transactions" on the puller.',
);
/** The first byte of a request in mode 1. In older versions it is the top of an id, and so never 1. */
const ALL_QUEUES = 1;

/** The protocol versions of an exchange. The form of a body depends on them. */
export interface Versions {
  readonly request: number;
  readonly reply: number;
}

/** Answers those who pull from this server. */
export class Source {
  private readonly directory: ServerDirectory;
  private readonly store: Store;
  private readonly sender: Sender;

  constructor(directory: ServerDirectory, store: Store, sender: Sender) {
    this.directory = directory;
    this.store = store;
    this.sender = sender;
  }

  refusal({ kind, body }: ReplicationRequest): Refusal | undefined {
    const { servesPullers } = this.directory.store.log;
    const { relays } = this.directory.replication;
    const isMirror = !this.directory.site.primary;
    if (isMirror && !(servesPullers && relays)) return refuse('notResponsible', 'This mirror serves no other server.');
    if (!servesPullers || !this.store.log) return NO_LOG;
    return isMirror && kind === 'retrieveTransactions' && body[0] !== ALL_QUEUES ? NOT_A_PRIMARY : undefined;
  }

  async serve({ kind, body }: ReplicationRequest, versions: Versions): Promise<Refusal | Streaming> {
    const { store } = this;
    if (!store.log) return NO_LOG;
    if (this.sender.isBusy) return refuse('serverError', 'Too many replication streams are open.');
    const holdings = { store, log: store.log };
    try {
      if (kind === 'dump') return await this.serveDump(holdings, decodeDumpRequest(body), versions);
      const request = decodeTransactionsRequest(body, versions.request);
      return await this.serveTransactions(holdings, request, versions);
    } catch (error) {
      if (error instanceof MalformedError) return refuse('protocolError', error.message);
      throw error;
    }
  }

  private async serveDump(holdings: Holdings, request: DumpRequest, versions: Versions): Promise<Refusal | Streaming> {
    const { primary } = this.directory.site;
    // An empty dump would pass for the whole service, and wipe the puller.
    if (!primary && this.directory.replication.pull && (await holdings.log.positions()).size === 0) {
      return refuse('serverError', 'This mirror has not had its own first dump yet.');
    }
    const records = dumpRecords(holdings, request, primary);
    return {
      kind: 'streaming',
      body: NO_BYTES,
      send: (to) => this.sender.send(to, versions.reply, dumpGrammar, records),
    };
  }

  private async serveTransactions(
    holdings: Holdings,
    request: TransactionsRequest,
    versions: Versions,
  ): Promise<Refusal | Streaming> {
    const offers = await this.offersFor(holdings, request);
    if (!Array.isArray(offers)) return offers;
    const records = transactionRecords(holdings, request, offers);
    return {
      kind: 'streaming',
      body: Buffer.of(0),
      send: (to) => this.sender.send(to, versions.reply, transactionGrammar, records),
    };
  }

  private async offersFor({ log }: Holdings, request: TransactionsRequest): Promise<Offer[] | Refusal> {
    const { site, position } = this.directory;
    const own = { queue: OWN_QUEUE, name: '', time: this.store.clock() };
    if (request.mode === 'ownQueue') return site.primary ? [{ ...own, from: request.position }] : NOT_A_PRIMARY;

    const pulled = this.directory.replication.relays ? [...(await log.positions())] : [];
    const queues = pulled
      .filter(([queue]) => parseQueueName(queue).siteName !== request.ownName)
      .map(([queue, { lastTime }]) => ({ queue, name: queue, time: lastTime }));
    if (site.primary) {
      const siteName = this.directory.replication.pull && (await log.readNote(Note.ownSite));
      if (!siteName) return refuse('notSupported', 'This primary is in no sites handle, so its queue has no name.');
      queues.unshift({ ...own, name: queueName(position, siteName) });
    }
    return queues.map((queue) => ({ ...queue, from: request.positions.get(queue.name) ?? NO_POSITION }));
  }
}
