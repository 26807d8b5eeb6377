// Every byte string here was recorded from Handle.Net.
import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { dataFromJson, dataToJson } from '../json/values.ts';
import { digestRequest, serverPosition } from '../node/digests.ts';
import { HashOption } from '../sites.ts';
import { Flag, formatVersion } from './codes.ts';
import { Reassembly, splitIntoDatagrams } from './framing.ts';
import { decodeEnvelope, decodeMessage, digestCodeFor, encodeMessage } from './message.ts';
import { decodeReply, writeReply } from './replies.ts';
import { decodeRequest, writeRequest } from './requests.ts';
import {
  decodeLocalInfo,
  decodeRootInfo,
  decodeSite,
  encodeAddress,
  encodeLocalInfo,
  encodeRootInfo,
  encodeSite,
} from './sites.ts';
import { decodeAdmin, decodeGroup, decodeValue, encodeAdmin, encodeGroup, encodeValue } from './values.ts';

const vectors = JSON.parse(readFileSync('test/fixtures/vectors/wire.json', 'utf8'));
const bytes = (hex) => Buffer.from(hex, 'hex');

// The vectors spell things their own way.
const spellValue = ({ data, ...rest }) => ({ ...rest, dataHex: data.toString('hex') });

const spellSite = ({ hashFilter, protocolVersion, servers, ...rest }) => ({
  ...rest,
  protocolVersion: formatVersion(protocolVersion),
  hashFilterHex: hashFilter.toString('hex'),
  servers: servers.map(({ serverId, address, publicKey, interfaces }) => ({
    serverId,
    address,
    addressHex: encodeAddress(address).toString('hex'),
    publicKeyHex: publicKey.toString('hex'),
    interfaces: interfaces.map(({ admin, query, ...rest }) => ({ ...rest, service: admin + 2 * query })),
  })),
});

function spellBody({ kind, code, values, site, names, ...rest }) {
  const takesNoHandle = ['getSiteInfo', 'listPrefixes', 'backup'].includes(kind);
  return {
    ...rest,
    handle: takesNoHandle ? '/' : rest.handle,
    values: values?.length ? values.map(spellValue) : undefined,
    site: site && spellSite(site),
    handles: names,
  };
}

/** Gives the message as the vectors spell it, and as we write it back. */
function recode(wire) {
  const message = decodeMessage(wire);
  const { headerAndBody, body, credential, ...head } = message;
  const request = message.responseCode === 0 ? decodeRequest(message.opCode, body) : undefined;
  const { reply, digest } = request ? {} : decodeReply(message);
  const spelt = {
    ...head,
    version: formatVersion(head.version),
    suggestedVersion: formatVersion(head.suggestedVersion),
    flags: Object.keys(Flag).filter((name) => head.flags & Flag[name]),
    requestDigest: digest && { algorithm: digest.code, hex: digest.digest.toString('hex') },
    body: spellBody(request ?? reply),
  };
  const written = encodeMessage(head, (out) => (request ? writeRequest(out, request) : writeReply(out, reply, digest)));
  return { spelt, written };
}

test.each(vectors.messages)('message $name', ({ hex, decoded }) => {
  const { spelt, written } = recode(bytes(hex));
  expect(spelt).toEqual({ suggestedVersion: decoded.version, ...decoded });
  // Version 7 leaves the suggested version zero, which means the same as repeating the version.
  if (!decoded.suggestedVersion) written.writeUInt16BE(0, 2);
  expect(written.toString('hex')).toBe(hex);
});

test.each(vectors.messages.filter(({ decoded }) => decoded.requestDigest))(
  'the digest in $name is that of its request',
  ({ hex, inReplyTo, decoded }) => {
    const code = digestCodeFor(decodeMessage(bytes(hex)).version);
    const { digest } = digestRequest(decodeMessage(bytes(inReplyTo)).headerAndBody, code);
    expect({ algorithm: code, hex: digest.toString('hex') }).toEqual(decoded.requestDigest);
  },
);

test.each(vectors.udp)('datagrams of $name', ({ datagrams, decoded: { truncated, ...decoded } }) => {
  const envelope = decodeEnvelope(bytes(datagrams[0]));
  expect(envelope.truncated).toBe(truncated);
  const reassembly = new Reassembly(envelope);
  const results = datagrams.toReversed().map((datagram) => reassembly.add(bytes(datagram)));
  const { spelt, written } = recode(results.pop());
  expect(results.filter(Boolean)).toEqual([]);
  expect(spelt).toEqual(decoded);
  expect(splitIntoDatagrams(written)).toEqual(datagrams.map(bytes));
});

test.each(vectors.values)('$name', ({ hex, decoded }) => {
  const value = decodeValue(bytes(hex));
  expect(spellValue(value)).toEqual(decoded);
  expect(encodeValue(value).toString('hex')).toBe(hex);
});

describe.each(vectors.data)('data $name', ({ type, hex, decoded, jsonString }) => {
  const spellAdmin = ({ rights, legacyByteLength, ...rest }) => ({
    ...rest,
    permissions: rights,
    trailingZeroBytes: legacyByteLength ? 2 : undefined,
  });
  const [decode, encode, spell, format] = {
    HS_ADMIN: [decodeAdmin, encodeAdmin, spellAdmin, 'admin'],
    HS_VLIST: [decodeGroup, encodeGroup, (members) => members, 'vlist'],
    HS_SITE: [decodeSite, encodeSite, spellSite, 'site'],
  }[type];

  test('in binary', () => {
    expect(spell(decode(bytes(hex)))).toEqual(decoded);
    expect(encode(decode(bytes(hex))).toString('hex')).toBe(hex);
  });

  test('in JSON', () => {
    const json = JSON.parse(JSON.stringify(dataToJson({ type, data: bytes(hex) })));
    expect([json.format, json.value.permissions]).toEqual([format, jsonString]);
    expect(dataFromJson(json).toString('hex')).toBe(hex);
  });
});

test.each(vectors.files)('the file $name', ({ name, hex, decoded }) => {
  const [decode, encode, spell] = {
    root_info: [decodeRootInfo, encodeRootInfo, spellValue],
    local_info: [decodeLocalInfo, encodeLocalInfo, ({ prefixes, site }) => ({ nas: prefixes, site: spellSite(site) })],
  }[name];
  expect(decode(bytes(hex)).map(spell)).toEqual(decoded);
  expect(encode(decode(bytes(hex))).toString('hex')).toBe(hex);
});

test.each(vectors.serverPositions)('the server that holds $handle', ({ handle, ...expected }) => {
  const positions = (option) => ({
    ...Object.fromEntries([2, 3, 7].map((count) => [count, serverPosition(handle, option, count)])),
    hash: serverPosition(handle, option, 2 ** 32),
  });
  expect({
    byPrefix: positions(HashOption.prefix),
    bySuffix: positions(HashOption.suffix),
    byHandle: positions(HashOption.handle),
  }).toEqual(expected);
});
