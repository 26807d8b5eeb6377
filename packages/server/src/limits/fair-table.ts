export interface TableLimits {
  readonly entries: number;
  readonly entriesPerSender: number;
  readonly bytes: number;
  /** What a sender may take from a table that many have filled. One, unless senders can be forged. */
  readonly assured?: number;
}

interface Entry<V> {
  readonly value: V;
  readonly sender: string;
  readonly bytes: number;
}

interface Holding<K> {
  readonly keys: Set<K>;
  bytes: number;
}

/** At most a hundred senders can hold more than this each, so the largest is found quickly. */
const LARGE_SHARE = 0.01;

/** A table that strangers fill. When it is full, whoever holds most of it loses their oldest entry. */
export class FairTable<K, V> {
  private readonly limits: TableLimits;
  private readonly entries = new Map<K, Entry<V>>();
  private readonly holdings = new Map<string, Holding<K>>();
  private readonly large = new Set<Holding<K>>();
  private bytes = 0;

  constructor(limits: TableLimits) {
    this.limits = limits;
  }

  get(key: K): V | undefined {
    return this.entries.get(key)?.value;
  }

  /** Setting a key again makes it the newest. */
  set(key: K, value: V, sender: string, bytes = 0): void {
    this.delete(key);
    const own = this.holdings.get(sender) ?? { keys: new Set(), bytes: 0 };
    this.holdings.set(sender, own);
    own.keys.add(key);
    own.bytes += bytes;
    this.entries.set(key, { value, sender, bytes });
    this.bytes += bytes;
    if (this.shareOf(own) > LARGE_SHARE) this.large.add(own);
    const { entries, entriesPerSender, bytes: maxBytes } = this.limits;
    if (own.keys.size > entriesPerSender) this.deleteOldestOf(own);
    while (this.entries.size > entries || this.bytes > maxBytes) this.deleteOldestOf(this.largest(own));
  }

  delete(key: K): void {
    const entry = this.entries.get(key);
    if (!entry) return;
    this.entries.delete(key);
    this.bytes -= entry.bytes;
    const own = this.holdings.get(entry.sender) as Holding<K>;
    own.keys.delete(key);
    own.bytes -= entry.bytes;
    if (this.shareOf(own) <= LARGE_SHARE) this.large.delete(own);
    if (own.keys.size === 0) this.holdings.delete(entry.sender);
  }

  deleteWhere(isStale: (value: V) => boolean): void {
    for (const [key, { value }] of this.entries) if (isStale(value)) this.delete(key);
  }

  private shareOf({ keys, bytes }: Holding<K>): number {
    return Math.max(keys.size / this.limits.entries, bytes / this.limits.bytes);
  }

  /** Among small holders, it is the one with the oldest entry, unless the newcomer holds more. Its assured entries stay. */
  private largest(newcomer: Holding<K>): Holding<K> {
    const [oldest] = this.entries.values();
    let largest = this.holdings.get((oldest as Entry<V>).sender) as Holding<K>;
    for (const holding of [newcomer, ...this.large]) {
      const canGive = holding !== newcomer || holding.keys.size > (this.limits.assured ?? 1);
      if (canGive && this.shareOf(holding) > this.shareOf(largest)) largest = holding;
    }
    return largest;
  }

  private deleteOldestOf({ keys: [oldest] }: Holding<K>): void {
    this.delete(oldest as K);
  }
}
