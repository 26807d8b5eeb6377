import { encodeUtf8Losslessly, type HandleRecord, handleKey, readValue, WireReader } from '@hdl/core';

/** About 125,000 records of three values. Pages that were never written take no memory. */
const RING_BYTES = 24 << 20;
const MAX_ENTRY_BYTES = 16 << 10;
const SLOTS = 1 << 18;
/** How many slots a name may be in. */
const WAYS = 8;

/**
 * The records read lately, as stored, in one ring of bytes where the newest overwrite the oldest. As objects they
 * would take five times the memory, and the garbage collector would have to visit each.
 */
export class RecordCache {
  private readonly caseSensitive: boolean;
  private readonly ring: Buffer;
  private readonly hashes = new Int32Array(SLOTS);
  /** Where each slot's entry starts, counted in all bytes ever written. 0 is an empty slot. */
  private readonly positions = new Float64Array(SLOTS);
  private end = 1;
  private clearedAt = 1;

  constructor(caseSensitive: boolean, ringBytes = RING_BYTES) {
    this.caseSensitive = caseSensitive;
    this.ring = Buffer.allocUnsafeSlow(ringBytes);
  }

  /** Whether more has been read than the ring holds. */
  get hasOverflowed(): boolean {
    return this.end - this.clearedAt > this.ring.length;
  }

  get(handle: string): HandleRecord | undefined {
    const hash = hashOf(handle);
    for (let way = 0; way < WAYS; way++) {
      const slot = slotOf(hash, way);
      const position = this.positions[slot] as number;
      if (this.hashes[slot] !== hash || position < Math.max(this.clearedAt, this.end - this.ring.length)) continue;
      const entry = this.copyOut(position % this.ring.length);
      const name = entry.text();
      if (name === handle || handleKey(name, this.caseSensitive) === handleKey(handle, this.caseSensitive)) {
        return { handle: name, values: entry.list(readValue) };
      }
    }
    return undefined;
  }

  /** Takes the name as it was created and the values in wire form. */
  set(name: string, values: Buffer): void {
    const { ring } = this;
    const nameBytes = encodeUtf8Losslessly(name);
    const length = 8 + nameBytes.length + values.length;
    if (length > Math.min(MAX_ENTRY_BYTES, ring.length)) return;
    const room = ring.length - (this.end % ring.length);
    if (length > room) this.end += room;

    const start = this.end % ring.length;
    ring.writeUInt32BE(length - 4, start);
    ring.writeUInt32BE(nameBytes.length, start + 4);
    ring.set(nameBytes, start + 8);
    ring.set(values, start + 8 + nameBytes.length);

    const hash = hashOf(name);
    let oldest = slotOf(hash, 0);
    for (let way = 1; way < WAYS; way++) {
      const slot = slotOf(hash, way);
      if ((this.positions[slot] as number) < (this.positions[oldest] as number)) oldest = slot;
    }
    this.hashes[oldest] = hash;
    this.positions[oldest] = this.end;
    this.end += length;
  }

  delete(handle: string): void {
    const hash = hashOf(handle);
    for (let way = 0; way < WAYS; way++) {
      if (this.hashes[slotOf(hash, way)] === hash) this.positions[slotOf(hash, way)] = 0;
    }
  }

  clear(): void {
    this.clearedAt = this.end;
  }

  /** Values share the memory that they were read from, and the ring's will be overwritten. */
  private copyOut(start: number): WireReader {
    const entry = Buffer.allocUnsafe(this.ring.readUInt32BE(start));
    this.ring.copy(entry, 0, start + 4, start + 4 + entry.length);
    return new WireReader(entry);
  }
}

function slotOf(hash: number, way: number): number {
  return (hash + way) & (SLOTS - 1);
}

/** FNV-1a, the same for every spelling of a name. Names that collide only push each other out. */
function hashOf(name: string): number {
  let hash = 0x811c9dc5;
  for (let n = 0; n < name.length; n++) hash = Math.imul(hash ^ (name.charCodeAt(n) | 0x20), 0x01000193);
  return hash ^ (hash >>> 15);
}
