// Each parser, with sound inputs to start from. A reader also does what its callers do next with the result.
// biome-ignore-all lint/style/noRestrictedImports: some parsers are private to their packages.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readEntries } from '@hdl/batch/formats';
import * as core from '@hdl/core';
import { toNamespace } from '@hdl/core';
import * as node from '@hdl/core/node';
import { readXml, writeXml } from '@hdl/core/xml';
import * as replication from '@hdl/replication';
import { parseEntry } from '../../packages/dbtool/src/line-format.ts';
import { firstRecordLength, isBrowserHello } from '../../packages/server/src/http/client-hello.ts';
import { credentialsOf } from '../../packages/server/src/http/login/fields.ts';
import * as encoding from '../../packages/server/src/http/proxy/encoding.ts';
import { impliedByAccept, languageFilters } from '../../packages/server/src/http/proxy/locations/negotiation.ts';
import * as links from '../../packages/server/src/http/proxy/query.ts';
import { Budget } from '../../packages/server/src/limits/budget.ts';
import { runTemplates } from '../../packages/server/src/service/templates/expansion.ts';
import { createMatcher } from '../../packages/server/src/service/templates/patterns.ts';

const read = (path) => readFileSync(join('test/fixtures', path));
const files = (pattern) =>
  readdirSync('test/fixtures', { recursive: true })
    .filter((path) => pattern.test(path))
    .sort()
    .map(read);
const texts = (...all) => all.map((text) => Buffer.from(text));
const inHalves = (bytes) => [bytes.subarray(0, bytes.length >> 1), bytes.subarray(bytes.length >> 1)];
const asJson = (bytes) => core.parseJson(core.decodeText(bytes));

/** The bytes under every field with such a name in a file of vectors. */
function vectors(name, field) {
  const found = [];
  JSON.parse(read(`vectors/${name}.json`), (key, value) => {
    if (field.test(key) && typeof value === 'string') found.push(Buffer.from(value, 'hex'));
    return value;
  });
  return found;
}

async function drain(items) {
  for await (const _ of items);
}

const sessionKey = { cipher: node.Cipher.aes, key: Buffer.alloc(32), version: core.CURRENT_VERSION };
const publicKey = node.decodePublicKey(read('vectors/keys/v9-rsa2048.pub.bin'));
const showValue = (value) => JSON.stringify(core.valueToJson(value));

function readRequest(bytes) {
  const message = core.decodeMessage(bytes);
  const request = core.decodeRequest(message.opCode, message.body);
  request?.values?.forEach(showValue);
  if (request?.proof) node.decodeSecretProof(request.proof);
  if (request?.publicKey) node.decodeDhKey(request.publicKey);
}

function splitStream(bytes) {
  const input = new core.MessageSplitter();
  for (const half of inHalves(bytes)) input.push(half);
  while (input.next());
}

async function useKey(bytes) {
  const key = await node.decodeKeyFile(bytes, async () => Buffer.from('correct horse'));
  node.encodePublicKey(key);
  if (key.type === 'private') node.encodePrivateKey(key);
  node.sameKey(key, publicKey);
  await node.verifyBytes('sha1', bytes, node.publicKeyOf(key), bytes.subarray(0, 128));
}

const batchReader = (fileName) => (bytes) =>
  drain(
    readEntries(core.readLines(inHalves(bytes)), {
      fileName,
      readFile: () => bytes,
      admin: { handle: '1/a', index: 1 },
    }),
  );

const match = createMatcher(false);

async function expandTemplates(bytes) {
  const root = readXml(bytes.toString());
  if (!root) return;
  readXml(writeXml(root));
  const values = [core.makeValue(1, 'URL', 'https://example.org/'), core.makeValue(2, 'HS_NAMESPACE', bytes)];
  await runTemplates([toNamespace(root).templates], {
    names: { handle: '12345/a@box(1,2)', base: '12345/a', extension: 'box(1,2)' },
    base: { values, sealed: false },
    match,
    budget: new Budget(),
    references: { count: 0 },
    complain() {},
    readReferenced: () => values,
  });
}

const TEMPLATE = `<?xml version="1.0"?><!-- note --><namespace><contact>a&amp;b&#65;</contact><template delimiter="@">
<def parameter="p"><value data="$1"/></def><foreach><if value="type" test="equals" expression="URL">
<if value="extension" test="matches" expression="box\\((\\d+),(.*)\\)" parameter="x"><value data="\${data}?\${x[1]}"/></if>
<else><notfound/></else></if><else><value/></else></foreach>
<value index="7" type="10320/loc"><locations><location href='$0'/><![CDATA[<>]]></locations></value></template></namespace>`;
const HELLO = `1603010045010000410303${'00'.repeat(32)}000002130101000016002b0003020304000a00030001172a2a0000fe0d0000`;

export const TARGETS = {
  messages: {
    seeds: [...vectors('wire', /^hex$/), ...vectors('crypto', /wire$/i)],
    readers: [
      readRequest,
      splitStream,
      (bytes) => core.decodeReply(core.decodeMessage(bytes)),
      (bytes) => new core.Reassembly(core.decodeEnvelope(bytes)).add(bytes),
      (bytes) => core.decodeEnvelope(bytes) && node.decryptMessage(bytes, sessionKey),
      (bytes) => node.verifyMessageMac(core.decodeMessage(bytes), sessionKey.key),
      (bytes) => node.verifyMessageSignature(core.decodeMessage(bytes), publicKey),
    ],
  },
  records: {
    seeds: [
      ...vectors('wire', /^(hex|dataHex)$/),
      ...files(/(site-|values|localinfo).*\.bin$/),
      ...vectors('crypto', /PublicKey$/),
    ],
    readers: [
      ...['HS_ADMIN', 'HS_VLIST', 'HS_SITE', 'HS_PUBKEY'].map(
        (type) => (bytes) => showValue(core.makeValue(1, type, bytes)),
      ),
      (bytes) => showValue(core.decodeValue(bytes)),
      (bytes) => core.decodeValues(bytes).map(showValue),
      (bytes) => core.decodeRootInfo(bytes).map(showValue),
      (bytes) => core.localInfoToJson(core.decodeLocalInfo(bytes)),
      (bytes) => core.encodeSite(core.decodeSite(bytes)),
      (bytes, peer = node.decodeDhKey(bytes)) => node.agreeOnKey(node.generateDhKey(peer), peer, node.Cipher.aes),
    ],
  },
  replication: {
    seeds: vectors('replication', /^(stream|body|requestBody)$/),
    readers: [
      ...[replication.dumpGrammar, replication.transactionGrammar].flatMap((grammar) =>
        [undefined, publicKey].map((key) => (bytes) => drain(replication.decodeStream(grammar, inHalves(bytes), key))),
      ),
      replication.decodeDumpRequest,
      ...[5, 11].map((minor) => (bytes) => replication.decodeTransactionsRequest(bytes, core.version(2, minor))),
    ],
  },
  keys: { seeds: files(/^vectors.keys./), readers: [useKey] },
  dct: {
    seeds: [
      ...files(/\.dct$/),
      ...JSON.parse(read('vectors/replication.json')).txnstat.map(({ text }) => Buffer.from(text)),
    ],
    readers: [
      (bytes) => core.formatDct(core.parseDct(core.decodeText(bytes))),
      (bytes) => replication.positionsFromDct(core.parseDct(bytes.toString())),
    ],
  },
  batch: {
    seeds: [
      ...files(/\.batch$/),
      ...texts('Title\nhandle,URL,EMAIL\n12345/a,"https://example.org/?a=""1"",\nb",x@example.org\n'),
      ...texts('sep=;\nHandle;URL;URL\n12345/a;b;c\n', 'handle\tURL\n12345/a\tb\n'),
      Buffer.from('\ufeffhandle,URL\r\n12345/é,b\r\n', 'utf16le'),
    ],
    readers: [batchReader('a.batch'), batchReader('a.csv')],
  },
  templates: {
    seeds: texts(
      TEMPLATE,
      '<namespace><template ref="2:12345/a"/><template><value type="A">b</value></template></namespace>',
    ),
    readers: [expandTemplates],
  },
  patterns: {
    seeds: texts('(?i)(?<n>[a-z&&[^b]]+)\\Q.\\E\\p{Alpha}{2,3}?', '^(?:\\d+|\\x{41}\\u0041\\0101)*\\h\\R(?<!a)[\\w-]$'),
    readers: [(bytes) => match(bytes.toString(), 'abc.12', new Budget())],
  },
  json: {
    seeds: [
      ...files(/conversions.*\.json$/),
      ...JSON.parse(read('samples/conversions/values.back.json')).map((value) =>
        Buffer.from(JSON.stringify({ handle: '12345/a', values: [value] })),
      ),
    ],
    readers: [
      (bytes) => core.decodeValues(core.encodeValues(core.valuesFromJson(asJson(bytes)))).map(showValue),
      (bytes) => core.encodeSite(core.siteFromJson(asJson(bytes))),
      (bytes) => core.encodeLocalInfo(core.localInfoFromJson(asJson(bytes))),
      (bytes) => parseEntry(bytes.toString()),
    ],
  },
  http: {
    seeds: [
      Buffer.from(HELLO, 'hex'),
      ...texts('Handle version="0", id="300%3A1/a", cnonce=AA==, alg="S\\"HA1"', 'Basic MzAwJTNBMS9hOnB3'),
      ...texts('text/html;q=0.9, application/*;q=0.1, en-GB', 'hdl:12345/%C3%A9?index=1&type=URL;urlappend=%2Fa&auth'),
      ...texts('https://example.org:80/é/{hdl}?a#b'),
    ],
    readers: [
      (bytes) => isBrowserHello(bytes.subarray(0, firstRecordLength(bytes))),
      // Node hands over at most 16 KB of headers, as Latin-1.
      ...[
        (authorization) => credentialsOf({ headers: { authorization } }),
        (text) => [impliedByAccept({ accept: text }), languageFilters({ 'accept-language': text })],
        (text) => encoding.pathOfHandle(core.withoutLeadIn(links.nameInPath(text))),
        (text) => links.readOptions(links.linkParameters(text)),
        (text) => encoding.appendToLocation(encoding.toLocation(core.handleFiller('1/a')(text)), text),
      ].map((readText) => (bytes) => readText(bytes.toString('latin1', 0, 16 << 10))),
    ],
  },
};
