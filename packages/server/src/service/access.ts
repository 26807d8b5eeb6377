// Who may do what. Every check denies unless something grants.

import {
  type AdminEntry,
  decodeAdmin,
  formatReference,
  type HandleValue,
  hasType,
  isPublic,
  nameRights,
  type Refusal,
  Right,
  refuse,
  tryDecode,
  type ValueReference,
} from '@hdl/core';
import { holderOf, lookUp } from './lookups.ts';
import { MembershipSearch } from './membership.ts';
import type { ServerParts } from './parts.ts';
import type { Call, Caller } from './types.ts';

const ADMINS_NAMED_IN_A_REFUSAL = 5;

export type Asker = Pick<Call, 'caller' | 'budget'>;

type Verdict = Promise<Refusal | undefined>;

/** One HS_ADMIN value must hold all the rights. The rights of several values do not add up. */
function holdersOf(rights: number, values: readonly HandleValue[]): AdminEntry[] {
  return values
    .filter((value) => hasType(value, 'HS_ADMIN'))
    .flatMap((value) => tryDecode(decodeAdmin, value.data) ?? [])
    .filter((admin) => (admin.rights & rights) === rights);
}

function describeRights(rights: number): string {
  return rights === 0 ? 'any right' : `the right to ${nameRights(rights).join(' and ')}`;
}

function describeHolders(rights: number, values: readonly HandleValue[]): string {
  const holders = holdersOf(rights, values.filter(isPublic)).slice(0, ADMINS_NAMED_IN_A_REFUSAL);
  const named = holders.map((holder) => formatReference(holder).slice(0, 200)).join(', ');
  return named ? `It is held by ${named}.` : 'No public HS_ADMIN value grants it; a server admin with full access can.';
}

export class Access {
  private readonly parts: ServerParts;
  private readonly fullAccess: readonly ValueReference[];

  constructor(parts: ServerParts) {
    const { settings } = parts.directory;
    this.parts = parts;
    this.fullAccess = settings.server_admin_full_access ? settings.server_admins : [];
  }

  /** Refuses only a caller who has yet to say who they are. */
  checkIdentified(caller: Caller): Refusal | undefined {
    const open = this.parts.directory.settings.anonymous_admin_full_access;
    return caller.kind === 'anonymous' && !open ? refuse('authenticationNeeded') : undefined;
  }

  /** For what any proven identity may do. */
  checkProven(caller: Caller): Refusal | undefined {
    return caller.kind === 'unproven' ? caller.refusal : this.checkIdentified(caller);
  }

  /** Rights over the handle that has these values. Rights of 0 ask only that one of its HS_ADMIN values admits the caller. */
  checkRights(asker: Asker, rights: number, values: readonly HandleValue[]): Verdict {
    return this.decide(
      asker,
      async (search) =>
        (await search.findHere([...this.fullAccess, ...holdersOf(rights, values)])) || search.findElsewhere(),
      () => `lacks ${describeRights(rights)} on this handle. ${describeHolders(rights, values)}`,
    );
  }

  /**
   * Whether the caller could read the private values of an earlier record just before the change that replaced it: by
   * its HS_ADMIN values, and by the groups stored here as they were then.
   */
  async couldRead(asker: Asker, values: readonly HandleValue[], replacedBy: number | undefined): Promise<boolean> {
    const admitted = async (search: MembershipSearch): Promise<boolean> => {
      if ((await search.findHere(this.fullAccess)) || (await search.findElsewhere())) return true;
      const then = search.before(replacedBy);
      return (await then.findHere(holdersOf(Right.readValues, values))) || then.findElsewhere();
    };
    return !(await this.decide(asker, admitted, () => ''));
  }

  /** Rights that the HS_ADMIN values of a prefix handle grant: to create and to list. */
  checkPrefixRights(asker: Asker, rights: number, prefixHandle: string): Verdict {
    const allowPrefixAdmins = this.parts.directory.settings.allow_na_admins;
    let values: readonly HandleValue[] = [];
    const admitted = async (search: MembershipSearch): Promise<boolean> => {
      if (await search.findHere(this.fullAccess)) return true;
      if (allowPrefixAdmins) {
        const holder = await holderOf(this.parts, prefixHandle);
        const found = lookUp(this.parts, holder, prefixHandle, { indexes: [], types: ['HS_ADMIN.'] });
        values = await found.catch((error) => search.noteObstacle(prefixHandle, error));
      }
      return (await search.findHere(holdersOf(rights, values))) || search.findElsewhere();
    };
    const who = (): string =>
      allowPrefixAdmins ? describeHolders(rights, values) : 'Here only a server admin with full access has it.';
    return this.decide(asker, admitted, () => `lacks ${describeRights(rights)} at ${prefixHandle}. ${who()}`);
  }

  /** For operations on the server itself, which its server admins and one other list may ask for. */
  checkList(asker: Asker, list: readonly ValueReference[]): Verdict {
    const entries = [...this.parts.directory.settings.server_admins, ...list];
    return this.decide(
      asker,
      async (search) => (await search.findHere(entries)) || search.findElsewhere(),
      () => 'is in none of the lists of config.dct that allow this, such as server_admins.',
    );
  }

  private async decide(
    { caller, budget }: Asker,
    admitted: (search: MembershipSearch) => Promise<boolean>,
    complaint: () => string,
  ): Verdict {
    if (this.parts.directory.settings.anonymous_admin_full_access) return undefined;
    if (caller.kind === 'anonymous') return this.checkIdentified(caller);
    const search = new MembershipSearch(this.parts, caller.identity, budget);
    if (await admitted(search)) return this.checkProven(caller);
    const sentences = [
      `${formatReference(caller.identity).slice(0, 200)} ${complaint()}`,
      ...search.obstacles.slice(0, 3),
    ];
    return refuse('notAuthorized', sentences.join(' '));
  }
}
