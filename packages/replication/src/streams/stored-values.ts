import { decodeValue, encodeValue, type HandleValue, type WireReader, type WireWriter } from '@hdl/core';

/** The form of streams and checkpoints: unlike in a message, each value has its length in front. */
export function writeStoredValues(out: WireWriter, values: readonly HandleValue[]): WireWriter {
  return out.list(values, (_, value) => out.bytes(encodeValue(value)));
}

export function readStoredValues(input: WireReader): HandleValue[] {
  const values: HandleValue[] = [];
  // Not `input.list`, which would take the start of a stream's record for a whole one that is too short.
  for (let count = input.uint32(); count > 0; count--) values.push(decodeValue(input.bytes()));
  return values;
}
