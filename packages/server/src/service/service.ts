import {
  andThen,
  Flag,
  hasCode,
  type MaybePromise,
  messageOf,
  type RecordWrite,
  type Refusal,
  type ReplicationRequest,
  ResponseCode,
  refuse,
  resolveRequest,
  tryDecode,
  type ValuesReply,
  type VerifyRequest,
} from '@hdl/core';
import { decodeSecretProof } from '@hdl/core/node';
import type { Replication } from '@hdl/replication';
import { checkNameLength } from '../limits/names.ts';
import { TooBusyError } from '../limits/work-queue.ts';
import { createComplainer } from '../logs/flood-guard.ts';
import { Access } from './access.ts';
import type { HistoryParts } from './history/parts.ts';
import { restoreVersion } from './history/restore.ts';
import { undoChanges } from './history/undo.ts';
import { eraseHistory, readHistory } from './history/versions.ts';
import { Identities } from './identities.ts';
import type { OutcomeOf, ServiceOperation } from './operations.ts';
import type { ServerParts } from './parts.ts';
import { changeHoming, listHandles, listPrefixes } from './prefixes.ts';
import { relay } from './recursion.ts';
import { Resolution } from './resolve.ts';
import { checkResponsible } from './responsibility.ts';
import { Search } from './search.ts';
import { Status } from './status.ts';
import { Templates } from './templates/index.ts';
import { Records } from './templates/records.ts';
import type { Call, Outcome } from './types.ts';
import { RecordWriter } from './writes.ts';

type AnyOutcome = OutcomeOf<ServiceOperation['kind']>;

/** The size of a record shows only when it has been read, so includes start a few at a time. */
const STEPS_OF_AN_INCLUDE = 1000;
const CHANGES = ['create', 'delete', 'addValues', 'removeValues', 'modifyValues', 'home', 'unhome', 'restore'];

/** The rules of every operation, written once for all listeners. */
export class Service {
  /** Turns proofs into the callers that `handle` takes. */
  readonly identities: Identities;
  private readonly parts: ServerParts;
  private readonly access: Access;
  private readonly records: Records;
  private readonly templates: Templates;
  private readonly search: Search;
  private readonly history: HistoryParts;
  private readonly replication: Replication;
  private readonly resolution: Resolution;
  private readonly writer: RecordWriter;
  private isBackingUp = false;

  constructor(parts: ServerParts, replication: Replication) {
    this.parts = parts;
    this.replication = replication;
    this.access = new Access(parts);
    const complain = createComplainer(parts.logs.errors);
    this.records = new Records(parts, complain);
    this.templates = new Templates(parts, this.records, complain);
    this.identities = new Identities(parts, this.templates);
    this.resolution = new Resolution(parts, this.access, new Status(parts, this.access, replication), this.templates);
    this.writer = new RecordWriter(parts, this.access);
    this.search = new Search(parts, this.access);
    this.history = { ...parts, access: this.access, write: (request, call) => this.writeLater(request, call) };
  }

  /** Never throws: a failure is logged, and answered with code 2. */
  handle<Asked extends ServiceOperation>(operation: Asked, call: Call): MaybePromise<OutcomeOf<Asked['kind']>>;
  handle(operation: ServiceOperation, call: Call): MaybePromise<AnyOutcome> {
    try {
      const tooLong = 'handle' in operation ? checkNameLength(operation.handle) : undefined;
      const outcome = tooLong ?? this.dispatch(operation, call);
      return outcome instanceof Promise ? outcome.catch((error) => this.failure(operation, error)) : outcome;
    } catch (error) {
      return this.failure(operation, error);
    }
  }

  /** Whether a write may run side by side with writes of other handles and give the results of one by one. */
  async isSelfContained(request: RecordWrite, flags: number): Promise<boolean> {
    if (checkNameLength(request.handle)) return true;
    try {
      return !(await this.writer.mayAffectOthers(request, flags));
    } catch {
      // The write itself will meet the same failure, and report it.
      return false;
    }
  }

  private dispatch(operation: ServiceOperation, call: Call): MaybePromise<AnyOutcome> {
    switch (operation.kind) {
      case 'resolve':
        return this.resolution.resolve(operation, call);
      case 'getSiteInfo':
        return { kind: 'site', site: this.parts.directory.site };
      case 'create':
      case 'delete':
      case 'addValues':
      case 'removeValues':
      case 'modifyValues':
        return this.writer.write(operation, call);
      case 'home':
      case 'unhome':
        return changeHoming(this.parts, this.access, operation, call);
      case 'listHandles':
        return listHandles(this.parts, this.access, operation.handle, call);
      case 'listPrefixes':
        return listPrefixes(this.parts, this.access, call);
      case 'verifyChallenge':
        return this.verify(operation, call);
      case 'backup':
        return this.backUp(call);
      case 'retrieveTransactions':
      case 'dump':
        return this.replicate(operation, call);
      case 'nextTransactionId':
        return refuse('notSupported', 'Each server numbers its own transactions.');
      case 'search':
        return this.search.find(operation, call);
      case 'readHistory':
        return readHistory(this.history, operation, call);
      case 'restore':
        return restoreVersion(this.history, operation, call);
      case 'eraseHistory':
        return eraseHistory(this.history, operation.handle, call);
      case 'undo':
        return undoChanges(this.history, operation, call);
      case 'readPrefixNamespace':
        return andThen(
          this.templates.prefixNamespace(operation.handle),
          (namespace) => ({ kind: 'namespace', namespace }) as const,
        );
      case 'readIncluded':
        return this.readIncluded(operation.handle, call);
      case 'checkAdmin':
        return this.checkAdmin(operation.role, call);
    }
  }

  /** An undo may go on for long, and must not outlive the key that it was started with. */
  private async writeLater(request: RecordWrite, call: Call): Promise<Outcome> {
    const { caller } = call;
    if (caller.kind !== 'proven' || (await this.identities.stillHolds(caller))) return this.handle(request, call);
    return refuse('authenticationFailed', 'The key of this login was changed or removed.');
  }

  private async readIncluded(handle: string, call: Call): Promise<ValuesReply> {
    await call.budget.pace.take(STEPS_OF_AN_INCLUDE);
    // Without recursion, so that the handles of other servers come through the cache.
    const here = await this.handle(resolveRequest(handle), { ...call, flags: Flag.publicOnly });
    return here.kind === 'values'
      ? here
      : { kind: 'values', handle, values: await this.records.readPublic(handle, call.flags) };
  }

  private async checkAdmin(role: 'server' | 'status', call: Call): Promise<Outcome> {
    const others = role === 'status' ? this.parts.directory.settings.status_handle_admins : [];
    return (await this.access.checkList(call, others)) ?? { kind: 'done' };
  }

  private async verify(request: VerifyRequest, call: Call): Promise<Outcome> {
    const refusal = await checkResponsible(this.parts, request.handle);
    if (refusal) return relay(this.parts, request, call) ?? refusal;
    const proof = tryDecode(decodeSecretProof, request.proof);
    if (!proof) return refuse('authenticationError', 'The MAC is of an unknown kind, or asks for too much work.');
    const { nonce, digest } = request;
    const result = await this.identities.proveSecret(request, call.address ?? '', { nonce, digest, proof });
    if (result.kind === 'refusal' && result.code !== ResponseCode.authenticationFailed) return result;
    return { kind: 'verified', valid: result.kind === 'proven' };
  }

  private async backUp(call: Call): Promise<Outcome> {
    const { directory, store, logs } = this.parts;
    const refusal = await this.access.checkList(call, directory.settings.backup_admins);
    if (refusal) return refusal;
    if (this.isBackingUp) return refuse('tooBusy', 'A backup is being written already.');
    this.isBackingUp = true;
    try {
      logs.errors.info(`Wrote the backup ${await store.checkpoint()}.`);
      return { kind: 'done' };
    } finally {
      this.isBackingUp = false;
    }
  }

  private async replicate(request: ReplicationRequest, call: Call): Promise<Outcome> {
    const admins = this.parts.directory.settings.replication_admins;
    const refusal = this.replication.refusal(request) ?? (await this.access.checkList(call, admins));
    return (
      refusal ?? this.replication.serve(request, { request: call.requestVersion ?? call.version, reply: call.version })
    );
  }

  private failure(operation: ServiceOperation, error: unknown): Refusal {
    if (error instanceof TooBusyError) return refuse('tooBusy', error.message);
    if (hasCode(error, 'HANDLE_COLLISION')) return refuse('handleExists', messageOf(error));
    const subject = 'handle' in operation ? ` of ${operation.handle.slice(0, 200)}` : '';
    this.parts.logs.errors.error(`The ${operation.kind} request${subject} failed.`, error);
    const what = CHANGES.includes(operation.kind) ? 'store the change' : 'carry out the request';
    return refuse('serverError', `The server could not ${what}. The cause is in its error log.`);
  }
}
