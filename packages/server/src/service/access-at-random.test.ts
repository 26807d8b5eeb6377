// Random callers try random operations on random records, and the server must do as the model says.
// HDL_TEST_SEED and HDL_TEST_ROUNDS choose another run.
import { generateKeyPairSync } from 'node:crypto';
import { Agent } from 'node:https';
import { encodeAdmin, encodeGroup, Flag, makeValue, valueFromJson, version } from '@hdl/core';
import { encodePublicKey } from '@hdl/core/node';
import { beforeAll, expect, test } from 'vitest';
import { predict } from '../../../../test/support/access-model.ts';
import { atEnd } from '../../../../test/support/hdl.ts';
import { request, signIn } from '../../../../test/support/http.ts';
import { seededRandom } from '../../../../test/support/replication.ts';
import { basic } from '../../../../test/support/rest.ts';
import { runningServer } from '../../../../test/support/servers.ts';
import { withStore } from '../../../../test/support/stores.ts';
import { askAs, openSession } from '../../../../test/support/wire.ts';

const SEED = Number(process.env.HDL_TEST_SEED ?? 2641);
const ROUNDS = Number(process.env.HDL_TEST_ROUNDS ?? 40);
const STEPS_PER_ROUND = 50;
const USERS = ['12345/ann', '12345/bob'];
const PREFIX = '0.NA/12345';
const HANDLES = ['12345/a', '12345/b', '12345/c', PREFIX, `${PREFIX}.1`];
const INDEXES = [1, 2, 3, 4, 5];
const RIGHTS = Array.from({ length: 12 }, (_, n) => 1 << n);

const random = seededRandom(SEED);
const chance = (share) => random() < share;
const pick = (items) => items[Math.floor(random() * items.length)];
const some = (items, share) => items.filter(() => chance(share));
const oneOrTwo = (items) => [...new Set([pick(items), ...some([pick(items)], 0.4)])];
const respelled = (text) => pick([text, text, text.toUpperCase(), text.toLowerCase()]);

const randomEntry = () =>
  chance(0.5)
    ? { handle: respelled(pick(USERS)), index: pick([0, 300, 301, 302]) }
    : { handle: respelled(pick(HANDLES)), index: pick([0, ...INDEXES]) };

function randomValue(index) {
  const type = respelled(
    pick(['URL', 'DESC', 'HS_ADMINS', 'HS_VLIST', 'HS_VLIST.x', 'HS_ADMIN', 'HS_ADMIN', 'HS_ADMIN.x']),
  );
  const value = { index, type, bits: chance(0.4) ? 0b1110 : pick([0b1100, 0b1111, Math.floor(random() * 16)]) };
  // Data of the wrong form for its type grants nothing.
  const form = chance(0.1) ? pick(['text', 'admin']) : (/admin|vlist/i.exec(type)?.[0].toLowerCase() ?? 'text');
  if (form === 'vlist') return { ...value, members: [randomEntry(), randomEntry(), randomEntry()] };
  if (form === 'text') return { ...value, text: pick(['x', 'y']) };
  const rights = some(RIGHTS, pick([0.3, 0.6, 0.85])).reduce((all, right) => all | right, 0);
  return { ...value, admin: { ...randomEntry(), rights } };
}

function randomOperation(records) {
  const handle = respelled(pick(HANDLES));
  const old = records.get(handle.toUpperCase()) ?? [];
  const keptOrNew = (index) => (chance(0.3) && old.find((value) => value.index === index)) || randomValue(index);
  const indexes = oneOrTwo(INDEXES);
  const values = indexes.map(keptOrNew);
  const rest = some(old, 0.9).filter(({ index }) => !indexes.includes(index));
  return pick([
    { kind: 'resolve', handle, indexes: pick([[], indexes]), types: [], publicOnly: chance(0.2) },
    { kind: 'resolve', handle, indexes, types: [], publicOnly: false },
    { kind: 'create', handle, values: [...rest, ...values], overwrite: chance(0.9) },
    { kind: 'create', handle, values: some(old, 0.9), overwrite: true },
    { kind: 'addValues', handle, values, overwrite: chance(0.3) },
    { kind: 'addValues', handle, values, overwrite: true },
    { kind: 'modifyValues', handle, values },
    { kind: 'modifyValues', handle, values: values.slice(0, 1) },
    { kind: 'removeValues', handle, indexes },
    { kind: 'delete', handle },
    { kind: pick(['listHandles', 'listHandles', 'home']), handle: PREFIX },
  ]);
}

function toValue({ index, type, bits, text, admin, members }) {
  return makeValue(index, type, text ?? (admin ? encodeAdmin(admin) : encodeGroup(members)), { permissions: bits });
}

const described = (values) =>
  values?.map(({ index, type, permissions, data }) => `${index} ${type} ${permissions} ${data.toString('hex')}`).sort();

function flagsOf({ overwrite, publicOnly }) {
  return Flag.doNotRefer | (overwrite ? Flag.overwrite : 0) | (publicOnly ? Flag.publicOnly : 0);
}

const overWire = (send) => async (operation) => {
  const head = { flags: flagsOf(operation) };
  const { code, reply } = await send({ ...operation, values: operation.values?.map(toValue) }, head);
  return { code, values: reply.values };
};

function restCall({ kind, handle, values, indexes = [], overwrite, publicOnly }) {
  const path = `/api/handles/${handle}?doNotRefer${indexes.map((index) => `&index=${index}`).join('')}`;
  const body = values?.map(toValue).map(({ index, type, data, permissions }) => ({
    index,
    type,
    data: { format: 'hex', value: data.toString('hex') },
    permissions: permissions.toString(2).padStart(4, '0'),
  }));
  if (kind === 'resolve') return ['GET', `${path}&publicOnly=${publicOnly}`];
  if (kind === 'listHandles') return ['GET', `/api/handles?prefix=${handle}`];
  if (kind === 'home') return ['POST', `/api/prefixes/${handle}`];
  if (!body) return ['DELETE', path];
  return ['PUT', `${path}&overwrite=${overwrite}${kind === 'addValues' ? '&index=various' : ''}`, body];
}

const agent = new Agent({ keepAlive: true });
atEnd(() => agent.destroy());

const overRest = (send) => async (operation) => {
  const [method, path, body] = restCall(operation);
  const { json } = await send(method, path, { body, secure: true, tls: { agent } });
  return { code: json.responseCode, values: json.values?.map(valueFromJson) };
};

/** Each way in which these credentials can reach the server. `caller` is who they make their holder. */
async function doorsFor({ port, httpPort }, credentials, caller) {
  const headers = credentials?.secret
    ? { authorization: basic(`${credentials.index}:${credentials.handle}`, credentials.secret) }
    : {};
  const rest = credentials?.key
    ? await signIn(httpPort, credentials)
    : (method, path, options) => request(httpPort, method, path, { ...options, headers });
  // Before 2.7 a secret is proved without the slow key derivation.
  const challenge = (operation, head) => askAs(port, credentials, operation, { ...head, version: version(2, 5) });
  const ways = { REST: overRest(rest), challenge: overWire(challenge) };
  if (credentials) ways.session = overWire((await openSession(port, credentials)).ask);
  return Object.entries(ways).map(([way, send]) => ({ way, send, caller }));
}

let server;
let asRoot;
let impostor;
const doors = [];

beforeAll(async () => {
  server = await runningServer({ serverConfig: { allow_na_admins: 'yes' } });
  asRoot = overWire((await openSession(server.port, server.admin)).ask);
  await asRoot({ kind: 'home', handle: '0.NA/0.NA' });
  await asRoot({ kind: 'home', handle: `0.NA/${PREFIX}` });
  for (const handle of USERS) {
    const { publicKey, privateKey: key } = generateKeyPairSync('rsa', { modulusLength: 1024 });
    const secret = Buffer.from(`${handle} secret`);
    const values = [makeValue(300, 'HS_SECKEY', secret), makeValue(301, 'HS_PUBKEY', encodePublicKey(publicKey))];
    await askAs(server.port, server.admin, { kind: 'create', handle, values });
    doors.push(
      ...(await doorsFor(server, { handle, index: 300, secret }, { handle, index: 300 })),
      ...(await doorsFor(server, { handle: handle.toUpperCase(), index: 301, key }, { handle, index: 301 })),
      ...(await doorsFor(server, { handle, index: 0, secret }, { handle, index: 0 })),
      ...(await doorsFor(server, { handle, index: 0, key }, { handle, index: 301 })),
    );
    impostor = overWire((operation, head) => askAs(server.port, { ...server.admin, key }, operation, head));
  }
  doors.push(...(await doorsFor(server, undefined, undefined)));
  doors.push(...(await doorsFor(server, server.admin, { handle: server.admin.handle, index: 300, isRoot: true })));
});

async function newRecords() {
  const records = new Map();
  for (const handle of HANDLES) {
    const values = chance(0.8) ? some(INDEXES, 0.85).map(randomValue) : undefined;
    await asRoot(values ? { kind: 'create', handle, values, overwrite: true } : { kind: 'delete', handle });
    if (values) records.set(handle.toUpperCase(), values);
  }
  return records;
}

/** One operation through one door. Gives what happened, such as `REST delete 400`. */
async function step(records, store) {
  const operation = randomOperation(records);
  const usable = doors.filter(({ way }) => way !== 'REST' || operation.kind !== 'modifyValues');
  const { way, send, caller } = chance(0.05) ? { way: 'wrong key', send: impostor } : pick(usable);
  const expected = predict(records, caller, operation);
  const story = JSON.stringify({ SEED, way, caller, operation, records: [...records] });

  const { code, values } = await send(operation);
  const failedChallenge = way === 'wrong key' && expected.code === 402;
  expect(failedChallenge ? [100, 200, 201, 401, 403] : [expected.code], story).toContain(code);
  expect(described(values) ?? [], story).toEqual(described(expected.values?.map(toValue)) ?? []);

  const key = operation.handle.toUpperCase();
  if (expected.after) records.set(key, expected.after);
  if (expected.after === null) records.delete(key);
  expect(described((await store.read(key))?.values), story).toEqual(described(records.get(key)?.map(toValue)));
  return `${way} ${operation.kind} ${code}`;
}

test('the server grants and refuses exactly as the model does', { timeout: ROUNDS * 5000 }, async () => {
  const seen = new Set();
  await withStore(server.dir, async (store) => {
    for (let round = 0; round < ROUNDS; round++) {
      const records = await newRecords();
      for (let n = 0; n < STEPS_PER_ROUND; n++) seen.add(await step(records, store));
    }
  });
  const kinds = ['resolve', 'create', 'addValues', 'removeValues', 'delete', 'listHandles'];
  const wanted = ['REST', 'challenge', 'session'].flatMap((way) =>
    kinds.flatMap((kind) => [`${way} ${kind} 1`, `${way} ${kind} 400`]),
  );
  expect([...seen]).toEqual(expect.arrayContaining(wanted));
});
