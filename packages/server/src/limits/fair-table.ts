export interface TableLimits {
  readonly entries: number;
  readonly entriesPerSender: number;
  readonly bytes: number;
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

/** A table that strangers fill. A sender over its share makes room from its own entries; otherwise the oldest go. */
export class FairTable<K, V> {
  private readonly limits: TableLimits;
  private readonly entries = new Map<K, Entry<V>>();
  private readonly holdings = new Map<string, Holding<K>>();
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
    const { entries, entriesPerSender, bytes: maxBytes } = this.limits;
    while (own.keys.size > entriesPerSender || this.entries.size > entries || this.bytes > maxBytes) {
      const isOverShare = own.keys.size >= entriesPerSender || own.bytes / maxBytes > entriesPerSender / entries;
      const [oldest] = isOverShare && own.keys.size > 1 ? own.keys : this.entries.keys();
      this.delete(oldest as K);
    }
  }

  delete(key: K): void {
    const entry = this.entries.get(key);
    if (!entry) return;
    this.entries.delete(key);
    this.bytes -= entry.bytes;
    const own = this.holdings.get(entry.sender) as Holding<K>;
    own.keys.delete(key);
    own.bytes -= entry.bytes;
    if (own.keys.size === 0) this.holdings.delete(entry.sender);
  }

  deleteWhere(isStale: (value: V) => boolean): void {
    for (const [key, { value }] of this.entries) if (isStale(value)) this.delete(key);
  }
}
