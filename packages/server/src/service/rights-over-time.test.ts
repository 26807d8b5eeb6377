// A record changes hands at random, and no read, search, history, restore, undo or session may outlive a grant.
import { Agent } from 'node:https';
import { beforeAll, expect, test } from 'vitest';
import { mayRead } from '../../../../test/support/access-model.ts';
import { atEnd } from '../../../../test/support/hdl.ts';
import { signIn } from '../../../../test/support/http.ts';
import { seededRandom } from '../../../../test/support/replication.ts';
import { restServer } from '../../../../test/support/rest.ts';
import { steppingClock } from '../../../../test/support/servers.ts';
import { grant } from '../../../../test/support/values.ts';
import { openSession } from '../../../../test/support/wire.ts';

const SEED = Number(process.env.HDL_TEST_SEED ?? 2641);
const ROUNDS = Number(process.env.HDL_TEST_ROUNDS ?? 25);
const random = seededRandom(SEED);
const pick = (items) => items[Math.floor(random() * items.length)];
const some = (items) => items.filter(() => random() < 0.5);
const [EVERYTHING, ALL_BUT_READ] = [0xfff, 0xbff];
const tls = { agent: new Agent({ keepAlive: true }) };
atEnd(() => tls.agent.destroy());

const clock = steppingClock();
let server;
let users;
let made = 0;
const root = (method, path, body?) => server.root(method, path, { tls, body });

beforeAll(async () => {
  server = await restServer({ clock });
  users = [await server.makeUser(), await server.makeUser(), await server.makeUser()];
});

function toJson({ index, type, bits, text, admin, members }) {
  if (admin) return grant(admin, admin.rights.toString(2).padStart(12, '0'), index);
  const data = members ? { format: 'vlist', value: members.map(({ handle }) => ({ handle, index: 300 })) } : text;
  return { index, type, data, permissions: bits.toString(2).padStart(4, '0') };
}

/** Each text is new, so that a reply which holds it shows which version it came from. */
function randomRecord(group) {
  const admins = some([...users, { handle: group, index: 1 }]).map(({ handle, index }, n) => ({
    index: 100 + n,
    type: 'HS_ADMIN',
    admin: { handle, index, rights: pick([EVERYTHING, EVERYTHING, ALL_BUT_READ]) },
  }));
  const text = (index, bits) => ({ index, type: 'NOTE', bits, text: `<${++made}>` });
  return [text(1, 0b1110), text(2, 0b1100), text(3, 0b0100), ...admins];
}

/** Changes the record or its group a few times, and notes which texts each user could read at some time. */
async function randomPast() {
  const [handle, group] = [server.freshHandle(), server.freshHandle()];
  const records = new Map();
  const couldRead = new Map(users.map((user) => [user, new Set()]));
  const texts = [];
  const write = (name, values) =>
    root('PUT', `/api/handles/${name}`, records.set(name.toUpperCase(), values) && values.map(toJson));
  let from;
  for (let step = 0; step < 6; step++) {
    if (step === 4) from = new Date(clock()).toISOString();
    if (random() < 0.5) await write(group, [{ index: 1, type: 'HS_VLIST', bits: 0b1110, members: some(users) }]);
    const values = randomRecord(group);
    // What the group's change lets a user read of the outgoing version counts too.
    for (const next of [undefined, values]) {
      if (next) await write(handle, next);
      for (const user of users) for (const { text } of mayRead(records, user, handle)) couldRead.get(user).add(text);
    }
    texts.push(...values.flatMap(({ text }) => text ?? []));
  }
  return { handle, records, couldRead, texts, from };
}

const adminsOf = async (handle) =>
  (await root('GET', `/api/handles/${handle}?type=HS_ADMIN`)).json.values.map(({ data }) => JSON.stringify(data));

test('nobody reads or regains through history, restore, undo or search what was not theirs', async () => {
  const seen = new Set();
  for (let round = 0; round < ROUNDS; round++) {
    const { handle, records, couldRead, texts, from } = await randomPast();
    const story = JSON.stringify({ SEED, round });
    const user = pick(users);
    async function ask(method, path) {
      const reply = await user.send(method, path, { tls });
      const leaked = texts.filter((text) => reply.text.includes(text) && !couldRead.get(user).has(text));
      expect(leaked, `${method} ${path} ${story}`).toEqual([]);
      return reply;
    }
    const mayReadNow = mayRead(records, user, handle).some(({ index }) => index === 2);
    const history = await ask('GET', `/api/history/${handle}`);
    expect(history.status, story).toBe(mayReadNow ? 200 : 403);
    if (mayReadNow) expect(history.text, story).toContain(texts.at(-2));

    for (const [n, text] of texts.slice(-6).entries()) {
      const found = await root('GET', `/api/search?match=NOTE%3D${encodeURIComponent(text)}&values`);
      expect(found.text.includes(handle), `${text} ${story}`).toBe(n === 3);
    }

    const admins = await adminsOf(handle);
    const versions = (await root('GET', `/api/history/${handle}`)).json.versions;
    const undo = `/api/undo?author=${server.admin.handle}&from=${from}`;
    const way = pick(['restore', 'restore', 'undo']);
    const reply =
      way === 'undo'
        ? await root('POST', undo)
        : await ask('POST', `/api/history/${handle}?restore=${pick(versions).version}`);
    expect(admins, story).toEqual(expect.arrayContaining(await adminsOf(handle)));
    if (way === 'restore') await ask('GET', `/api/handles/${handle}`);
    expect((await ask('POST', undo)).status, story).toBe(403);
    seen
      .add(`history ${history.status}`)
      .add(`${way} ${reply.status}`)
      .add(reply.text.includes('leftOut') && `${way} left out`);
  }
  const wanted = ['history 200', 'history 403', 'restore 200', 'restore 403', 'restore left out', 'undo left out'];
  expect([...seen]).toEqual(expect.arrayContaining(wanted));
});

test('a session holds exactly as long as the secret that opened it', async () => {
  const seen = new Set();
  for (let round = 0; round < ROUNDS; round++) {
    const user = await server.makeUser();
    const target = await server.put(server.freshHandle(), [
      { index: 1, type: 'NOTE', data: 'x', permissions: '1100' },
      grant(user),
    ]);
    const read = { kind: 'resolve', handle: target, indexes: [], types: [] };
    const wire = await openSession(server.port, { ...user, secret: Buffer.from(user.secret) });
    expect((await wire.ask(read, { flags: 0 })).code).toBe(1);
    const session = await signIn(server.httpPort, user);

    const key = { index: 300, type: 'HS_SECKEY', data: user.secret };
    const [change, holds, record] = pick([
      ['another value', true, [key, { index: 1, type: 'NOTE', data: 'new' }]],
      ['its TTL', true, [{ ...key, ttl: 5 }]],
      ['replaced', false, [{ ...key, data: 'another' }]],
      ['moved', false, [{ ...key, index: 301 }]],
      ['another type', false, [{ ...key, type: 'NOTE' }]],
      ['deleted', false, undefined],
    ]);
    await root(record ? 'PUT' : 'DELETE', `/api/handles/${user.handle}`, record);
    const overRest = (send) => send('GET', `/api/handles/${target}?publicOnly=false`, { tls });
    const verdicts = [
      (await wire.ask(read, { flags: 0 })).code === 1,
      (await overRest(session)).status === 200,
      (await overRest(user.send)).status === 200,
    ];
    expect(verdicts, change).toEqual([holds, holds, holds]);
    seen.add(holds);
  }
  expect(seen.size).toBe(2);
});
