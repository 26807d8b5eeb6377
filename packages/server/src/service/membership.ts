import { setImmediate as nextTurn } from 'node:timers/promises';
import {
  decodeGroup,
  foldCase,
  foldPrefix,
  formatReference,
  hasType,
  messageOf,
  tryDecode,
  type ValueReference,
} from '@hdl/core';
import { type Holder, holderOf, lookUp } from './lookups.ts';
import type { ServerParts } from './parts.ts';
import { isServedBySite } from './responsibility.ts';

/** Whoever can write a group chooses how many look-ups a check takes. */
const MAX_GROUPS_HERE = 10_000;
const MAX_GROUPS_ELSEWHERE = 100;
const MAX_MEMBERS = 100_000;
/** Entries followed before other requests get their turn. */
const ENTRIES_PER_TURN = 64;

/** One question about one identity: do any of these entries admit it, directly or through groups? */
export class MembershipSearch {
  /** Why a "no" may be wrong: the records that could not be fetched. */
  readonly obstacles: string[] = [];
  private readonly parts: ServerParts;
  private readonly identity: ValueReference;
  private readonly visited = new Set<string>();
  private readonly elsewhere: { readonly entry: ValueReference; readonly holder: Holder }[] = [];
  private fetchedElsewhere = 0;
  private membersRead = 0;

  constructor(parts: ServerParts, identity: ValueReference) {
    this.parts = parts;
    this.identity = identity;
  }

  /** Asks no other service. The entries that need one are kept for `findElsewhere`. */
  async findHere(entries: readonly ValueReference[]): Promise<boolean> {
    for (let level = entries; level.length > 0; ) {
      for (const entry of level) if (await this.names(entry)) return true;
      const members: (readonly ValueReference[])[] = [];
      for (const entry of level) {
        if (!this.visit(entry)) continue;
        if (this.visited.size % ENTRIES_PER_TURN === 0) await nextTurn();
        const holder = await holderOf(this.parts, entry.handle);
        if (holder.kind === 'elsewhere') this.elsewhere.push({ entry, holder });
        else members.push(await this.membersOf(entry, holder));
      }
      level = members.flat();
    }
    return false;
  }

  /** Asks all services of a level at once, so that a dead one does not hold up a yes from another. */
  async findElsewhere(): Promise<boolean> {
    const groups = this.elsewhere.splice(0).slice(0, Math.max(0, MAX_GROUPS_ELSEWHERE - this.fetchedElsewhere));
    this.fetchedElsewhere += groups.length;
    const branches = groups.map(async ({ entry, holder }) => {
      const members = await this.membersOf(entry, holder).catch((error) => this.noteObstacle(entry.handle, error));
      return (await this.findHere(members)) || this.findElsewhere();
    });
    return new Promise((answer, fail) => {
      Promise.all(branches.map(async (branch) => (await branch) && answer(true))).then(() => answer(false), fail);
    });
  }

  noteObstacle(handle: string, error: unknown): never[] {
    const obstacle = `${handle} could not be resolved: ${messageOf(error)}`;
    this.parts.logs.errors.warn(`While checking ${formatReference(this.identity)}: ${obstacle}`);
    this.obstacles.push(obstacle);
    return [];
  }

  /** An entry with index 0 stands for every key of its handle. */
  private async names({ handle, index }: ValueReference): Promise<boolean> {
    const { identity, parts } = this;
    if (index !== 0 && index !== identity.index) return false;
    if (handle === identity.handle) return true;
    if (foldCase(handle) !== foldCase(identity.handle)) return false;
    if (await isServedBySite(parts.store, handle)) return !parts.store.caseSensitive;
    return foldPrefix(handle) === foldPrefix(identity.handle);
  }

  private visit(entry: ValueReference): boolean {
    const name = formatReference(entry);
    const isExhausted = this.visited.size >= MAX_GROUPS_HERE || this.membersRead >= MAX_MEMBERS;
    if (entry.index === 0 || this.visited.has(name) || isExhausted) return false;
    this.visited.add(name);
    return true;
  }

  private async membersOf({ handle, index }: ValueReference, holder: Holder): Promise<readonly ValueReference[]> {
    const [value] = await lookUp(this.parts, holder, handle, { indexes: [index], types: [] });
    const members = (value && hasType(value, 'HS_VLIST') && tryDecode(decodeGroup, value.data)) || [];
    this.membersRead += members.length;
    return members;
  }
}
