import {
  decodeGroup,
  foldCase,
  foldPrefix,
  formatReference,
  type HandleValue,
  hasType,
  messageOf,
  tryDecode,
  type ValueReference,
} from '@hdl/core';
import { stepsOfRecord } from '@hdl/core/node';
import type { Store } from '@hdl/storage';
import type { Budget } from '../limits/budget.ts';
import { checkNameLength } from '../limits/names.ts';
import { type Holder, holderOf, lookUp } from './lookups.ts';
import type { ServerParts } from './parts.ts';
import { isServedBySite } from './responsibility.ts';

/** One question about one identity: do any of these entries admit it, directly or through groups? */
export class MembershipSearch {
  /** Why a "no" may be wrong: the records that could not be fetched. */
  readonly obstacles: string[] = [];
  private readonly parts: ServerParts;
  private readonly identity: ValueReference;
  private readonly budget: Budget;
  private readonly version: number | undefined;
  private readonly visited = new Set<string>();
  private readonly elsewhere: { readonly entry: ValueReference; readonly holder: Holder }[] = [];

  constructor(parts: ServerParts, identity: ValueReference, budget: Budget, version?: number) {
    this.parts = parts;
    this.identity = identity;
    this.budget = budget;
    this.version = version;
  }

  /** A search in the groups stored here as they were before a version, or else as they are. */
  before(version: number | undefined): MembershipSearch {
    return new MembershipSearch(this.parts, this.identity, this.budget, version);
  }

  /** Asks no other service. The entries that need one are kept for `findElsewhere`. */
  async findHere(entries: readonly ValueReference[]): Promise<boolean> {
    const { pace } = this.budget;
    for (let level = entries; level.length > 0; ) {
      for (const entry of level) {
        const room = pace.take(1 + entry.handle.length / 50);
        if (room) await room;
        if (await this.names(entry)) return true;
      }
      const members: (readonly ValueReference[])[] = [];
      for (const entry of level) {
        await pace.take(1);
        if (!this.visit(entry)) continue;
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
    const groups = this.elsewhere.splice(0).filter(() => this.budget.allows('remoteGroups', 1));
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
    if (entry.index === 0 || checkNameLength(entry.handle) || this.visited.has(name)) return false;
    if (!this.budget.allows('members', 0) || !this.budget.allows('groups', 1)) return false;
    this.visited.add(name);
    return true;
  }

  private async membersOf({ handle, index }: ValueReference, holder: Holder): Promise<readonly ValueReference[]> {
    const values =
      holder.kind === 'here'
        ? await recordBefore(this.parts.store, handle, this.version)
        : await lookUp(this.parts, holder, handle, { indexes: [index], types: [] });
    await this.budget.pace.take(stepsOfRecord(values));
    const value = values?.find((candidate) => candidate.index === index);
    const members = (value && hasType(value, 'HS_VLIST') && tryDecode(decodeGroup, value.data)) || [];
    this.budget.pace.count(members.length / 2);
    this.budget.allows('members', members.length);
    return members;
  }
}

/** A handle whose changes since are not in the history counts as it is now. */
async function recordBefore(
  store: Store,
  handle: string,
  version: number | undefined,
): Promise<readonly HandleValue[] | undefined> {
  if (store.history && version !== undefined) {
    for await (const [next] of store.history.outline(handle, 'newer', version - 1)) {
      if (next) return (await store.history.version(next.version))?.before;
    }
  }
  return (await store.read(handle))?.values;
}
