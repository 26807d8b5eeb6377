import fc from 'fast-check';
import { expect, test } from 'vitest';
import { HdlError } from '../errors.ts';
import { siteFromJson, siteToJson } from '../json/sites.ts';
import { valueFromJson, valuesFromJson, valueToJson } from '../json/values.ts';
import { decodeSecretProof } from '../node/proofs.ts';
import { decodeDhKey } from '../node/sessions.ts';
import { decodeUtf8Losslessly, encodeUtf8Losslessly, WireWriter } from './bytes.ts';
import { OpCode } from './codes.ts';
import { MessageSplitter, Reassembly, splitIntoDatagrams } from './framing.ts';
import { decodeEnvelope, decodeMessage, encodeMessage } from './message.ts';
import { decodeReply } from './replies.ts';
import { decodeRequest, writeRequest } from './requests.ts';
import { decodeAddress, decodeLocalInfo, decodeRootInfo, decodeSite, encodeAddress, encodeSite } from './sites.ts';
import { decodeAdmin, decodeGroup, decodeValues, encodeValues } from './values.ts';

const record = (fields) => fc.record(fields, { noNullPrototype: true });
const few = (item) => fc.array(item, { maxLength: 3 });
const buffer = (maxLength = 40) => fc.uint8Array({ maxLength, size: 'max' }).map((bytes) => Buffer.from(bytes));
const text = fc.string({ unit: 'binary' });
const uint32 = fc.integer({ min: 0, max: 0xffffffff });
const value = record({
  index: fc.integer(),
  type: text,
  data: fc.oneof(buffer(), text.map(Buffer.from)),
  ttlType: fc.nat(1),
  ttl: uint32,
  timestamp: uint32,
  permissions: fc.nat(15),
  references: few(record({ handle: text, index: fc.integer() })),
});
const address = fc.oneof(fc.ipV4(), fc.ipV6()).map((written) => decodeAddress(encodeAddress(written)));
const site = record({
  formatVersion: fc.nat(0xffff),
  protocolVersion: fc.integer({ min: 0x200, max: 0x20b }),
  serial: fc.nat(0xffff),
  primary: fc.boolean(),
  multiPrimary: fc.boolean(),
  hashOption: fc.nat(255),
  hashFilter: text.map(Buffer.from),
  attributes: few(record({ name: text, value: text })),
  servers: few(
    record({
      serverId: uint32,
      address,
      publicKey: buffer(),
      interfaces: few(record({ query: fc.boolean(), admin: fc.boolean(), protocol: fc.nat(255), port: uint32 })),
    }),
  ),
});
const request = fc.oneof(
  record({ kind: fc.constant('resolve'), handle: text, indexes: few(fc.integer()), types: few(text) }),
  record({ kind: fc.constantFrom('create', 'addValues', 'modifyValues'), handle: text, values: few(value) }),
  record({ kind: fc.constant('removeValues'), handle: text, indexes: few(fc.integer()) }),
  record({ kind: fc.constantFrom('delete', 'listHandles', 'home', 'unhome'), handle: text }),
);
const messageAround = (body, head = {}) =>
  encodeMessage({ version: 0x20b, suggestedVersion: 0x20b, opCode: 1, ...head }, (out) => out.raw(body));
const bodyOf = (request) => writeRequest(new WireWriter(), request).finish();
const throughJson = (json) => JSON.parse(JSON.stringify(json));

function expectOnlyHdlErrors(inputs, parse) {
  const property = fc.property(inputs, (input) => {
    try {
      parse(input);
    } catch (error) {
      expect(error).toBeInstanceOf(HdlError);
    }
  });
  fc.assert(property, { numRuns: 300 });
}

test.each([
  { what: 'any bytes as text', inputs: buffer(), trip: (x) => encodeUtf8Losslessly(decodeUtf8Losslessly(x)) },
  { what: 'values', inputs: few(value), trip: (x) => decodeValues(encodeValues(x)) },
  { what: 'values as JSON', inputs: value, trip: (x) => valueFromJson(throughJson(valueToJson(x))) },
  { what: 'sites', inputs: site, trip: (x) => decodeSite(encodeSite(x)) },
  { what: 'sites as JSON', inputs: site, trip: (x) => siteFromJson(throughJson(siteToJson(x))) },
  { what: 'addresses', inputs: buffer(16), trip: (x) => (x.length === 16 ? encodeAddress(decodeAddress(x)) : x) },
  { what: 'requests', inputs: request, trip: (x) => decodeRequest(OpCode[x.kind], bodyOf(x)) },
])('$what survive a round trip', ({ inputs, trip }) => {
  fc.assert(fc.property(inputs, (input) => void expect(trip(input)).toEqual(input)));
});

test('datagrams come together in any order, repeats included', () => {
  const arrivals = buffer(3000)
    .map((body) => messageAround(Buffer.concat([body, Buffer.alloc(500)])))
    .chain((message) => {
      const twice = [...splitIntoDatagrams(message), ...splitIntoDatagrams(message)];
      return fc.tuple(fc.constant(message), fc.shuffledSubarray(twice, { minLength: twice.length }));
    });
  const property = fc.property(arrivals, ([message, datagrams]) => {
    const reassembly = new Reassembly(decodeEnvelope(datagrams[0]));
    const whole = datagrams.map((datagram) => reassembly.add(datagram)).find(Boolean);
    expect(whole.toString('hex')).toBe(message.toString('hex'));
  });
  fc.assert(property);
});

test('a stream gives the same messages however it is cut', () => {
  const property = fc.property(few(buffer().map(messageAround)), fc.integer({ min: 1, max: 200 }), (messages, size) => {
    const [stream, splitter, found] = [Buffer.concat(messages), new MessageSplitter(), []];
    for (let at = 0; at < stream.length; at += size) {
      splitter.push(stream.subarray(at, at + size));
      for (let message = splitter.next(); message; message = splitter.next()) found.push(message);
    }
    expect([found, splitter.bytesHeld]).toEqual([messages, 0]);
  });
  fc.assert(property);
});

const damaged = fc
  .tuple(
    fc.oneof(site.map(encodeSite), few(value).map(encodeValues), request.map(bodyOf), buffer()),
    fc.nat(),
    buffer(3),
  )
  .map(([whole, place, patch]) => {
    const at = place % (whole.length + 1);
    return Buffer.concat([whole.subarray(0, at), patch, whole.subarray(at + 2)]);
  });

test('only an HdlError comes out of a binary decoder', () => {
  const data = [decodeValues, decodeSite, decodeAdmin, decodeGroup, decodeRootInfo, decodeLocalInfo];
  const decoders = [
    ...data,
    decodeMessage,
    decodeDhKey,
    decodeSecretProof,
    (body, opCode) => decodeRequest(opCode, body),
    (body, opCode, head) => decodeReply(decodeMessage(messageAround(body, { opCode, ...head }))),
  ];
  const head = record({ responseCode: fc.constantFrom(1, 100, 302, 303, 402), flags: fc.integer() });
  for (const decode of decoders) {
    const inputs = fc.tuple(damaged, fc.constantFrom(...Object.values(OpCode)), head);
    expectOnlyHdlErrors(inputs, (input) => decode(...input.slice(0, Math.max(decode.length, 1))));
  }
});

test('only an HdlError comes out of the JSON readers', () => {
  const asSiteValue = (site) =>
    valueToJson({ ...valueFromJson({ index: 1, type: 'HS_SITE', data: '' }), data: encodeSite(site) });
  const documents = fc.oneof(value.map(valueToJson), site.map(asSiteValue));
  expectOnlyHdlErrors(fc.tuple(documents, fc.nat(40), fc.jsonValue()), ([json, place, stray]) => {
    let seen = 0;
    valuesFromJson(JSON.parse(JSON.stringify(json, (_, part) => (seen++ === place ? stray : part))));
  });
  const formats = fc.constantFrom('admin', 'vlist', 'site', 'key', 'hex', 'base64', 'string');
  expectOnlyHdlErrors(record({ format: formats, value: fc.jsonValue() }), (data) =>
    valueFromJson({ index: 1, type: 'A', data }),
  );
});
