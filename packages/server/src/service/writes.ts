import { randomUUID } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import {
  andThen,
  checkForm,
  checkNewName,
  checkSize,
  type Edit,
  encodeValues,
  Flag,
  foldCase,
  formatReference,
  type HandleValue,
  hasType,
  isPrefixHandle,
  type MaybePromise,
  planCreate,
  planEdit,
  prefixHandleOf,
  type RecordWrite,
  type Refusal,
  ResponseCode,
  Right,
  refuse,
} from '@hdl/core';
import type { ServerParts } from '../context.ts';
import type { Access } from './access.ts';
import { UNDERSTANDS_REFERRALS } from './recursion.ts';
import { ancestorsOf, checkResponsible, findPrefixReferral, mayRefer } from './responsibility.ts';
import type { Call, Caller, Outcome } from './types.ts';

/** Conflicts come only from other processes: tools, or servers on the same database. */
const MAX_ATTEMPTS = 40;
const ACCESS_TYPES = ['HS_VLIST', 'HS_PUBKEY', 'HS_SECKEY'];

type Values = readonly HandleValue[];

export function authorOf(caller: Caller): string {
  return caller.kind === 'proven' ? formatReference(caller.identity) : 'anonymous';
}

export function checkWritable({ directory, store }: ServerParts): Refusal | undefined {
  if (directory.service.type === 'cache')
    return refuse('notResponsible', 'This is a caching server. It takes no writes.');
  if (!directory.site.primary) return refuse('notResponsible', 'This server is a mirror. Send writes to the primary.');
  return store.readOnly ? refuse('readOnly', "This server's storage is read-only.") : undefined;
}

/**
 * A write reads the record, is judged against it, and commits only if the record is still the same; otherwise it is
 * judged anew. So an admin removed a moment ago cannot write, and no look-up happens inside a transaction.
 */
export class RecordWriter {
  private readonly parts: ServerParts;
  private readonly access: Access;
  private readonly lastWriteOf = new Map<string, Promise<unknown>>();

  constructor(parts: ServerParts, access: Access) {
    this.parts = parts;
    this.access = access;
  }

  async write(asked: RecordWrite, call: Call): Promise<Outcome> {
    const mint = asked.kind === 'create' && call.flags & Flag.mintNewSuffix;
    const request = mint ? { ...asked, handle: asked.handle + randomUUID() } : asked;
    const key = foldCase(request.handle);
    const run = (): Promise<Outcome> => this.writeInTurn(request, call);
    const outcome = this.lastWriteOf.get(key)?.then(run, run) ?? run();
    this.lastWriteOf.set(key, outcome);
    try {
      return await outcome;
    } finally {
      if (this.lastWriteOf.get(key) === outcome) this.lastWriteOf.delete(key);
    }
  }

  /** Whether the write could change what is allowed on other handles, by touching a key, a group or a prefix. */
  mayAffectOthers(request: RecordWrite, flags: number): MaybePromise<boolean> {
    const grantsAccess = (values: Values): boolean =>
      values.some((value) => ACCESS_TYPES.some((type) => hasType(value, type)));
    if (isPrefixHandle(request.handle) || ('values' in request && grantsAccess(request.values))) return true;
    if (request.kind === 'create' && !(flags & Flag.overwrite)) return false;
    return andThen(this.parts.store.read(request.handle), (record) => grantsAccess(record?.values ?? []));
  }

  private async writeInTurn(request: RecordWrite, call: Call): Promise<Outcome> {
    const refusal =
      checkWritable(this.parts) ?? (await checkResponsible(this.parts, request.handle)) ?? checkForm(request);
    if (refusal) return refusal;
    for (let attempt = 1; attempt <= MAX_ATTEMPTS; attempt++) {
      const outcome = await this.attempt(request, call);
      if (outcome) return outcome;
      await sleep(Math.random() * attempt * 4);
    }
    return refuse('tooBusy', 'Others keep changing this handle. Nothing was written; try again.');
  }

  /** Gives `undefined` if the record changed meanwhile. */
  private async attempt(request: RecordWrite, call: Call): Promise<Outcome | undefined> {
    const { store } = this.parts;
    const { handle } = request;
    const stored = (await store.read(handle))?.values;
    if (!stored && call.version >= UNDERSTANDS_REFERRALS && mayRefer(handle, call.flags)) {
      const referral = await findPrefixReferral(store, handle);
      if (referral) return referral;
    }

    const edit = this.plan(request, call, stored);
    if (edit.kind === 'refusal') return edit;
    const refusal =
      (await this.authorize(request, call, edit, stored)) ??
      call.precondition?.(stored) ??
      (edit.values && checkSize(edit.values, stored));
    if (refusal) return refusal;

    const written = { kind: 'written', handle, replaced: edit.replaced } as const;
    if (this.changesNothing(request, edit, stored)) return written;
    const keep = edit.values && (edit.values.length > 0 || store.keepsEmptyRecords);
    const [author, expected] = [authorOf(call.caller), stored ?? null];
    const result = await store.write(
      keep
        ? { action: 'put', handle, values: edit.values, author, expected }
        : { action: 'delete', handle, author, expected },
    );
    return result === 'conflict' ? undefined : written;
  }

  private plan(request: RecordWrite, call: Call, stored: Values | undefined): Edit | Refusal {
    // The protocol lets a stranger learn what create and modify find, but challenges the other writes first.
    const unknown =
      request.kind !== 'create' && request.kind !== 'modifyValues' && this.access.checkIdentified(call.caller);
    if (unknown) return unknown;
    if (request.kind === 'create' && request.values.length === 0 && !this.parts.store.keepsEmptyRecords) {
      return refuse('invalidValue', "This server's storage cannot hold a handle without values.");
    }
    if (stored) return planEdit(request, stored, (call.flags & Flag.overwrite) !== 0);
    if (request.kind !== 'create') return refuse('handleNotFound');
    return checkNewName(request.handle) ?? planCreate(request.values);
  }

  private async authorize(
    request: RecordWrite,
    { caller }: Call,
    edit: Edit,
    stored: Values | undefined,
  ): Promise<Refusal | undefined> {
    const { access } = this;
    if (!stored) return this.authorizeCreate(request.handle, caller);
    if (edit.public) return request.kind === 'modifyValues' ? undefined : access.checkProven(caller);
    // Without a proof, 400 or 403 must not depend on whether the values sent equal the stored ones.
    const rights = caller.kind === 'unproven' && edit.replaced ? 0 : edit.rights;
    const refusal = await access.checkRights(caller, rights, stored);
    if (refusal?.code !== ResponseCode.notAuthorized || !edit.replaced) return refusal;

    if (request.kind === 'create') {
      // Whoever can make themselves admin, or delete the handle and create it anew, could get the same result.
      const asNewAdmin = await access.checkRights(caller, Right.addAdmin, stored);
      if (asNewAdmin?.code !== ResponseCode.notAuthorized) return asNewAdmin;
      if ((await access.checkRights(caller, Right.deleteHandle, stored))?.code !== ResponseCode.notAuthorized) {
        const asCreator = await this.authorizeCreate(request.handle, caller);
        if (asCreator?.code !== ResponseCode.notAuthorized) return asCreator;
      }
    }
    // Naming the missing rights would tell whether a guess at a private value was right.
    const general = await access.checkRights(caller, Right.modifyValues, stored);
    return general?.code === ResponseCode.notAuthorized
      ? general
      : refuse(
          'notAuthorized',
          `${authorOf(caller)} may modify values here, but this change also adds or removes some, or touches HS_ADMIN.`,
        );
  }

  private authorizeCreate(handle: string, caller: Caller): Promise<Refusal | undefined> {
    const [parent] = isPrefixHandle(handle) ? ancestorsOf(foldCase(handle)) : [];
    return this.access.checkPrefixRights(
      caller,
      parent ? Right.addDerivedPrefix : Right.addHandle,
      parent ?? prefixHandleOf(handle),
    );
  }

  private changesNothing(request: RecordWrite, edit: Edit, stored: Values | undefined): boolean {
    if (request.kind === 'modifyValues') return request.values.length === 0;
    // Among several primaries even a repeated write counts: it must win over an earlier one made elsewhere.
    if (!stored || !edit.values || this.parts.directory.site.multiPrimary) return false;
    return encodeValues(edit.values).equals(encodeValues(stored));
  }
}
