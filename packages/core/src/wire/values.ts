import { MalformedError } from '../errors.ts';
import type { ValueReference } from '../names.ts';
import type { AdminEntry, HandleValue } from '../values.ts';
import { WireReader, WireWriter } from './bytes.ts';

export function writeReference(out: WireWriter, reference: ValueReference): void {
  out.text(reference.handle).uint32(reference.index);
}

export function readReference(input: WireReader): ValueReference {
  return { handle: input.text(), index: input.int32() };
}

/** The fields of RFC 3651, section 3.1, but with the type and data later, and a timestamp of four bytes in seconds. */
export function writeValue(out: WireWriter, value: HandleValue): void {
  out.uint32(value.index).uint32(value.timestamp).uint8(value.ttlType).uint32(value.ttl).uint8(value.permissions);
  out.text(value.type).bytes(value.data).list(value.references, writeReference);
}

export function readValue(input: WireReader): HandleValue {
  return {
    index: input.int32(),
    timestamp: input.uint32(),
    ttlType: input.uint8(),
    ttl: input.uint32(),
    permissions: input.uint8() & 0x0f,
    type: input.word(),
    data: input.bytes(),
    references: input.list(readReference),
  };
}

export function encodeValue(value: HandleValue): Buffer {
  const out = new WireWriter();
  writeValue(out, value);
  return out.finish();
}

export function decodeValue(bytes: Buffer): HandleValue {
  return readValue(new WireReader(bytes));
}

/** A count and the values, as in a message body. */
export function encodeValues(values: readonly HandleValue[]): Buffer {
  return new WireWriter().list(values, writeValue).finish();
}

export function decodeValues(bytes: Buffer): HandleValue[] {
  const input = new WireReader(bytes);
  const values = input.list(readValue);
  input.expectEnd('the values');
  return values;
}

/** HS_ADMIN: RFC 3651, section 3.2.1, but with the rights first. */
export function encodeAdmin(admin: AdminEntry): Buffer {
  const out = new WireWriter(64).uint16(admin.rights);
  writeReference(out, admin);
  if (admin.legacyByteLength) out.uint16(0);
  return out.finish();
}

export function decodeAdmin(data: Buffer): AdminEntry {
  const input = new WireReader(data);
  const admin = { rights: input.uint16(), ...readReference(input) };
  return input.remaining === 2 && input.uint16() === 0 ? { ...admin, legacyByteLength: true } : admin;
}

/** HS_VLIST: RFC 3651, section 3.2.7. */
export function encodeGroup(members: readonly ValueReference[]): Buffer {
  return new WireWriter().list(members, writeReference).finish();
}

export function decodeGroup(data: Buffer): ValueReference[] {
  return new WireReader(data).list(readReference);
}

/** For data that may not be what its type says, which servers never check. */
export function tryDecode<T>(decode: (data: Buffer) => T, data: Buffer): T | undefined {
  try {
    return decode(data);
  } catch (error) {
    if (error instanceof MalformedError) return undefined;
    throw error;
  }
}
