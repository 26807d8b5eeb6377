import { randomUUID } from 'node:crypto';
import {
  andThen,
  checkForm,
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
  planWrite,
  prefixHandleOf,
  type RecordWrite,
  type Refusal,
  ResponseCode,
  Right,
  refuse,
} from '@hdl/core';
import { type Commit, NO_EMPTY_RECORDS, WriteLoop } from '@hdl/storage';
import type { Access } from './access.ts';
import type { ServerParts } from './parts.ts';
import { UNDERSTANDS_REFERRALS } from './recursion.ts';
import { ancestorsOf, checkResponsible, findPrefixReferral, mayRefer } from './responsibility.ts';
import type { Call, Caller, Outcome } from './types.ts';

const ACCESS_TYPES = ['HS_VLIST', 'HS_PUBKEY', 'HS_SECKEY'];

type Values = readonly HandleValue[];

export function authorOf(caller: Caller): string {
  return caller.kind === 'proven' ? formatReference(caller.identity) : 'anonymous';
}

export function checkWritable({ directory, store }: ServerParts): Refusal | undefined {
  if (directory.type === 'cache') return refuse('notResponsible', 'This is a caching server. It takes no writes.');
  if (!directory.site.primary) return refuse('notResponsible', 'This server is a mirror. Send writes to the primary.');
  return store.readOnly ? refuse('readOnly', "This server's storage is read-only.") : undefined;
}

/** Who may change a record, and how. */
export class RecordWriter {
  private readonly parts: ServerParts;
  private readonly access: Access;
  private readonly loop: WriteLoop;

  constructor(parts: ServerParts, access: Access) {
    this.parts = parts;
    this.access = access;
    this.loop = new WriteLoop(parts.store);
  }

  write(asked: RecordWrite, call: Call): Promise<Outcome> {
    const mint = asked.kind === 'create' && call.flags & Flag.mintNewSuffix;
    const request = mint ? { ...asked, handle: asked.handle + randomUUID() } : asked;
    const { handle } = request;
    return this.loop.run<Outcome>({
      handle,
      author: authorOf(call.caller),
      admit: () =>
        checkWritable(this.parts) ??
        andThen(checkResponsible(this.parts, handle), (refusal) => refusal ?? checkForm(request)),
      judge: (stored) => this.judge(request, call, stored),
    });
  }

  /** Whether the write could change what is allowed on other handles, by touching a key, a group or a prefix. */
  mayAffectOthers(request: RecordWrite, flags: number): MaybePromise<boolean> {
    const grantsAccess = (values: Values): boolean =>
      values.some((value) => ACCESS_TYPES.some((type) => hasType(value, type)));
    if (isPrefixHandle(request.handle) || ('values' in request && grantsAccess(request.values))) return true;
    if (request.kind === 'create' && !(flags & Flag.overwrite)) return false;
    return andThen(this.parts.store.read(request.handle), (record) => grantsAccess(record?.values ?? []));
  }

  private async judge(
    request: RecordWrite,
    call: Call,
    stored: Values | undefined,
  ): Promise<Commit<Outcome> | Outcome> {
    const { handle } = request;
    if (!stored && call.version >= UNDERSTANDS_REFERRALS && mayRefer(handle, call.flags)) {
      const referral = await findPrefixReferral(this.parts.store, handle);
      if (referral) return referral;
    }

    const edit = this.plan(request, call, stored);
    if (edit.kind === 'refusal') return edit;
    const refusal =
      (await this.authorize(request, call, edit, stored)) ??
      call.precondition?.(stored) ??
      (edit.values && checkSize(edit.values, stored));
    if (refusal) return refusal;

    const outcome = { kind: 'written', handle, replaced: edit.replaced } as const;
    return this.changesNothing(request, edit, stored) ? outcome : { kind: 'commit', values: edit.values, outcome };
  }

  private plan(request: RecordWrite, call: Call, stored: Values | undefined): Edit | Refusal {
    const { store } = this.parts;
    // The protocol lets a stranger learn what create and modify find, but challenges the other writes first.
    const unknown =
      request.kind !== 'create' && request.kind !== 'modifyValues' && this.access.checkIdentified(call.caller);
    if (unknown) return unknown;
    if (request.kind === 'create' && request.values.length === 0 && !store.keepsEmptyRecords) return NO_EMPTY_RECORDS;
    return planWrite(request, stored, (call.flags & Flag.overwrite) !== 0, store.clock);
  }

  private async authorize(
    request: RecordWrite,
    call: Call,
    edit: Edit,
    stored: Values | undefined,
  ): Promise<Refusal | undefined> {
    const { access } = this;
    const { caller } = call;
    if (!stored) return this.authorizeCreate(request.handle, call);
    if (edit.public) return request.kind === 'modifyValues' ? undefined : access.checkProven(caller);
    // Without a proof, 400 or 403 must not depend on whether the values sent equal the stored ones.
    const rights = caller.kind === 'unproven' && edit.replaced ? 0 : edit.rights;
    const refusal = await access.checkRights(call, rights, stored);
    if (refusal?.code !== ResponseCode.notAuthorized || !edit.replaced) return refusal;

    if (request.kind === 'create') {
      // Whoever can make themselves admin, or delete the handle and create it anew, could get the same result.
      const asNewAdmin = await access.checkRights(call, Right.addAdmin, stored);
      if (asNewAdmin?.code !== ResponseCode.notAuthorized) return asNewAdmin;
      if ((await access.checkRights(call, Right.deleteHandle, stored))?.code !== ResponseCode.notAuthorized) {
        const asCreator = await this.authorizeCreate(request.handle, call);
        if (asCreator?.code !== ResponseCode.notAuthorized) return asCreator;
      }
    }
    // Naming the missing rights would tell whether a guess at a private value was right.
    const general = await access.checkRights(call, Right.modifyValues, stored);
    return general?.code === ResponseCode.notAuthorized
      ? general
      : refuse(
          'notAuthorized',
          `${authorOf(caller)} may modify values here, but this change also adds or removes some, or touches HS_ADMIN.`,
        );
  }

  private authorizeCreate(handle: string, call: Call): Promise<Refusal | undefined> {
    const [parent] = isPrefixHandle(handle) ? ancestorsOf(foldCase(handle)) : [];
    return this.access.checkPrefixRights(
      call,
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
