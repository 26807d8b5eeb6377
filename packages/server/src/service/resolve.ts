import {
  andThen,
  Flag,
  filterValues,
  type HandleValue,
  isPublic,
  type MaybePromise,
  Permission,
  type ResolveRequest,
  Right,
  refuse,
} from '@hdl/core';
import type { Access } from './access.ts';
import type { ServerParts } from './parts.ts';
import { followReferral, relay, UNDERSTANDS_REFERRALS } from './recursion.ts';
import { checkResponsible, findPrefixReferral, mayRefer } from './responsibility.ts';
import type { Status } from './status.ts';
import type { Recipe, Templates } from './templates/index.ts';
import type { Call, Outcome } from './types.ts';

const ANY_READ = Permission.adminRead | Permission.publicRead;

/** A public resolution from SQLite runs through here without awaiting. */
export class Resolution {
  private readonly parts: ServerParts;
  private readonly access: Access;
  private readonly status: Status;
  private readonly templates: Templates;

  constructor(parts: ServerParts, access: Access, status: Status, templates: Templates) {
    this.parts = parts;
    this.access = access;
    this.status = status;
    this.templates = templates;
  }

  resolve(request: ResolveRequest, call: Call): MaybePromise<Outcome> {
    if (this.status.isStatusHandle(request.handle)) return this.status.resolve(request.handle, call);
    const handle = request.handle.includes('/') ? request.handle : `0.NA/${request.handle}`;
    return andThen(checkResponsible(this.parts, handle), (refusal) => {
      if (refusal) return relay(this.parts, request, call) ?? refusal;
      if (!handle.isWellFormed()) return refuse('handleNotFound');
      return andThen(this.parts.store.read(handle), (record) =>
        record ? this.reveal(request, call, record.values) : this.resolveUnstored(handle, request, call),
      );
    });
  }

  private resolveUnstored(handle: string, request: ResolveRequest, call: Call): MaybePromise<Outcome> {
    const referral = mayRefer(handle, call.flags) ? findPrefixReferral(this.parts.store, handle) : undefined;
    return andThen(referral, (found) => {
      if (found) return call.version >= UNDERSTANDS_REFERRALS ? found : followReferral(this.parts, request, call);
      return andThen(this.status.databaseValues(handle), (values) =>
        values ? this.reveal(request, call, values) : this.resolveByTemplate(handle, request, call),
      );
    });
  }

  private resolveByTemplate(handle: string, request: ResolveRequest, call: Call): MaybePromise<Outcome> {
    return andThen(this.templates.findRecipe(handle), (recipe) =>
      recipe ? this.build(recipe, request, call) : refuse('handleNotFound'),
    );
  }

  /** Rights are judged by the base, and before the template runs, so that not even a challenge tells of hidden data. */
  private async build(recipe: Recipe, request: ResolveRequest, call: Call): Promise<Outcome> {
    const { baseValues } = recipe;
    const isRestricted = (value: HandleValue): boolean => (value.permissions & ANY_READ) === Permission.adminRead;
    let readBits: number = Permission.publicRead;
    if (!(call.flags & Flag.publicOnly) && baseValues.some(isRestricted)) {
      const refusal = await this.access.checkRights(call, Right.readValues, baseValues);
      if (!refusal) readBits = ANY_READ;
      else if (filterValues(baseValues, request).some(isRestricted)) return refusal;
    }
    const mayRead = (value: HandleValue): boolean => (value.permissions & readBits) !== 0;
    const built = await this.templates.build(recipe, baseValues.filter(mayRead), call);
    return 'kind' in built ? built : found(request, filterValues(built, request).filter(mayRead));
  }

  private reveal(request: ResolveRequest, call: Call, stored: readonly HandleValue[]): MaybePromise<Outcome> {
    const chosen = filterValues(stored, request);
    if (chosen.every(isPublic)) return found(request, chosen);
    if (call.flags & Flag.publicOnly) return found(request, chosen.filter(isPublic));
    if (chosen.some((value) => !(value.permissions & ANY_READ))) {
      return refuse('insufficientPermissions', 'One of the values may be read by nobody.');
    }
    return this.access.checkRights(call, Right.readValues, stored).then((refusal) => refusal ?? found(request, chosen));
  }
}

function found({ handle }: ResolveRequest, values: readonly HandleValue[]): Outcome {
  return values.length > 0 ? { kind: 'values', handle, values } : refuse('valuesNotFound');
}
