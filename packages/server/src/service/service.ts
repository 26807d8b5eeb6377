import {
  codeOf,
  isWrite,
  type MaybePromise,
  messageOf,
  type Operation,
  type RecordWrite,
  type Refusal,
  type ReplicationRequest,
  ResponseCode,
  refuse,
  tryDecode,
  type VerifyRequest,
} from '@hdl/core';
import { decodeSecretProof } from '@hdl/core/node';
import type { Replication } from '@hdl/replication';
import type { ServerParts } from '../context.ts';
import { TooBusyError } from '../limits/work-queue.ts';
import { Access } from './access.ts';
import { Identities } from './identities.ts';
import { changeHoming, listHandles, listPrefixes } from './prefixes.ts';
import { relay } from './recursion.ts';
import { Resolution } from './resolve.ts';
import { checkResponsible } from './responsibility.ts';
import { Status } from './status.ts';
import { Templates } from './templates/index.ts';
import type { Call, Outcome } from './types.ts';
import { RecordWriter } from './writes.ts';

/** The rules of every operation, written once for all listeners. */
export class Service {
  readonly access: Access;
  readonly identities: Identities;
  readonly templates: Templates;
  private readonly parts: ServerParts;
  private readonly replication: Replication;
  private readonly resolution: Resolution;
  private readonly writer: RecordWriter;
  private isBackingUp = false;

  constructor(parts: ServerParts, replication: Replication) {
    this.parts = parts;
    this.replication = replication;
    this.access = new Access(parts);
    this.templates = new Templates(parts);
    this.identities = new Identities(parts, this.templates);
    this.resolution = new Resolution(parts, this.access, new Status(parts, this.access, replication), this.templates);
    this.writer = new RecordWriter(parts, this.access);
  }

  /** Never throws: a failure is logged, and answered with code 2. */
  handle(operation: Operation, call: Call): MaybePromise<Outcome> {
    try {
      const outcome = this.dispatch(operation, call);
      return outcome instanceof Promise ? outcome.catch((error) => this.failure(operation, error)) : outcome;
    } catch (error) {
      return this.failure(operation, error);
    }
  }

  /** Whether a write may run side by side with writes of other handles and give the results of one by one. */
  async isSelfContained(request: RecordWrite, flags: number): Promise<boolean> {
    try {
      return !(await this.writer.mayAffectOthers(request, flags));
    } catch {
      // The write itself will meet the same failure, and report it.
      return false;
    }
  }

  private dispatch(operation: Operation, call: Call): MaybePromise<Outcome> {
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
        return changeHoming(this.parts, this.access, operation, call.caller);
      case 'listHandles':
        return listHandles(this.parts, this.access, operation.handle, call.caller);
      case 'listPrefixes':
        return listPrefixes(this.parts, this.access, call.caller);
      case 'verifyChallenge':
        return this.verify(operation, call);
      case 'backup':
        return this.backUp(call);
      case 'retrieveTransactions':
      case 'dump':
        return this.replicate(operation, call);
      case 'nextTransactionId':
        return refuse('notSupported', 'Each server numbers its own transactions.');
    }
  }

  private async verify(request: VerifyRequest, call: Call): Promise<Outcome> {
    const refusal = await checkResponsible(this.parts, request.handle);
    if (refusal) return relay(this.parts, request, call) ?? refusal;
    const proof = tryDecode(decodeSecretProof, request.proof);
    if (!proof) return refuse('authenticationError', 'The MAC is of an unknown kind, or asks for too much work.');
    const { nonce, digest } = request;
    const result = await this.identities.proveSecret(request, { nonce, digest, proof, sender: 'other servers' });
    if (result.kind === 'refusal' && result.code !== ResponseCode.authenticationFailed) return result;
    return { kind: 'verified', valid: result.kind === 'proven' };
  }

  private async backUp({ caller }: Call): Promise<Outcome> {
    const { directory, store, logs } = this.parts;
    const refusal = await this.access.checkList(caller, directory.service.admins.backup);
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
    const { replication: admins } = this.parts.directory.service.admins;
    const refusal = this.replication.refusal(request) ?? (await this.access.checkList(call.caller, admins));
    return (
      refusal ?? this.replication.serve(request, { request: call.requestVersion ?? call.version, reply: call.version })
    );
  }

  private failure(operation: Operation, error: unknown): Refusal {
    if (error instanceof TooBusyError) return refuse('tooBusy', error.message);
    if (codeOf(error) === 'HANDLE_COLLISION') return refuse('handleExists', messageOf(error));
    const subject = 'handle' in operation ? ` of ${operation.handle.slice(0, 200)}` : '';
    this.parts.logs.errors.error(`The ${operation.kind} request${subject} failed.`, error);
    const what = isWrite(operation) ? 'store the change' : 'carry out the request';
    return refuse('serverError', `The server could not ${what}. The cause is in its error log.`);
  }
}
