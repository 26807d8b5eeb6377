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

/** A table that strangers fill. The oldest entries make room, and one sender's flood first pushes out its own. */
export class FairTable<K, V> {
  private readonly limits: TableLimits;
  private readonly entries = new Map<K, Entry<V>>();
  private readonly keysBySender = new Map<string, Set<K>>();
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
    const own = this.keysBySender.get(sender) ?? new Set();
    this.keysBySender.set(sender, own.add(key));
    this.entries.set(key, { value, sender, bytes });
    this.bytes += bytes;
    const { entries, entriesPerSender, bytes: maxBytes } = this.limits;
    while (own.size > entriesPerSender || this.entries.size > entries || this.bytes > maxBytes) {
      const [oldest] = own.size > 1 ? own : this.entries.keys();
      this.delete(oldest as K);
    }
  }

  delete(key: K): void {
    const entry = this.entries.get(key);
    if (!entry) return;
    this.entries.delete(key);
    this.bytes -= entry.bytes;
    const own = this.keysBySender.get(entry.sender);
    own?.delete(key);
    if (own?.size === 0) this.keysBySender.delete(entry.sender);
  }

  deleteWhere(isStale: (value: V) => boolean): void {
    for (const [key, { value }] of this.entries) if (isStale(value)) this.delete(key);
  }
}
