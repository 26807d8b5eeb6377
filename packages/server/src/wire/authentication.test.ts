import { encodeGroup, Flag, makeValue, Right, version } from '@hdl/core';
import { encryptMessage, generateDhKey } from '@hdl/core/node';
import { beforeAll, describe, expect, test } from 'vitest';
import { until } from '../../../../test/support/hdl.ts';
import { lookUp } from '../../../../test/support/scripted-server.ts';
import { readLog, runningServer, skipTime } from '../../../../test/support/servers.ts';
import { adminValue } from '../../../../test/support/values.ts';
import {
  answerTo,
  ask,
  askAs,
  DH_GROUP,
  decode,
  encode,
  openSession,
  overTcp,
  sessionSetup,
  USUAL_FLAGS,
} from '../../../../test/support/wire.ts';

let server;
let port;
let count = 0;
const fresh = () => `12345/auth-${++count}`;
const create = (handle, ...values) => ({ kind: 'create', handle, values });
const asAdmin = (request, head?) => askAs(port, server.admin, request, head);
const codeOf = async (handle) => (await ask(port, encode(lookUp(handle)))).code;

async function newUser(secret = 'open sesame') {
  const user = { handle: fresh(), index: 300, secret: Buffer.from(secret) };
  expect((await asAdmin(create(user.handle, makeValue(300, 'HS_SECKEY', secret)))).code).toBe(1);
  return user;
}

async function newHandle(...values) {
  const handle = fresh();
  expect((await asAdmin(create(handle, ...values))).code).toBe(1);
  return handle;
}

async function adminSession() {
  const session = await openSession(port, server.admin);
  expect((await session.ask(create(fresh()))).code).toBe(1);
  return session;
}

beforeAll(async () => {
  server = await runningServer();
  port = server.port;
});

describe('challenges', () => {
  test('a captured answer cannot repeat the write', async () => {
    const handle = fresh();
    const answer = await answerTo(await ask(port, encode(create(handle))), server.admin);
    expect((await ask(port, answer)).code).toBe(1);
    await asAdmin({ kind: 'delete', handle });
    expect((await ask(port, answer)).code).toBe(405);
    expect(await codeOf(handle)).toBe(100);
  });

  test('a wrong proof uses up the challenge', async () => {
    const user = await newUser();
    const handle = await newHandle(adminValue(user));
    const challenge = await ask(port, encode({ kind: 'delete', handle }));
    expect((await ask(port, await answerTo(challenge, { ...user, secret: Buffer.from('guess') }))).code).toBe(403);
    expect((await ask(port, await answerTo(challenge, user))).code).toBe(405);
  });

  test('an empty secret logs nobody in', async () => {
    const user = await newUser('');
    expect((await askAs(port, user, { kind: 'delete', handle: await newHandle(adminValue(user)) })).code).toBe(403);
  });

  test('an identity may be spelled in another case', async () => {
    const admin = { ...server.admin, handle: '12345/admin' };
    expect((await askAs(port, admin, create(fresh()))).code).toBe(1);
  });

  test('a public key given with index 0 acts as the index that fits', async () => {
    expect((await askAs(port, { ...server.admin, index: 0 }, create(fresh()))).code).toBe(1);
  });

  test('the outcome is logged under its own operation, identity and handle', async () => {
    const handle = await newHandle();
    const line = new RegExp(`TCP:HDL\\(2\\.11\\) "[^"]+" 100 1 \\d+ms adm=300:12345/ADMIN ${handle}$`, 'm');
    expect(await until(() => line.test(readLog(server.dir, 'access')))).toBe(true);
  });
});

describe('overwriting', () => {
  const overwrite = { flags: Flag.overwrite };
  const secret = makeValue(5, 'NOTE', 'private', { permissions: 0b1100 });

  test.each(['addValues', 'create'])('%s tells a stranger nothing about a guess at a private value', async (kind) => {
    const [stranger, handle] = [await newUser(), await newHandle(secret)];
    const guess = (text) =>
      askAs(port, stranger, { kind, handle, values: [{ ...secret, data: Buffer.from(text) }] }, overwrite);
    const [right, wrong] = [await guess('private'), await guess('other')];
    expect(right.code).toBe(400);
    expect(right.reply).toEqual(wrong.reply);
  });

  test('a publicly writable value still needs a true proof', async () => {
    const open = makeValue(1, 'NOTE', 'hello', { permissions: 0b1111 });
    const [user, handle] = [await newUser(), await newHandle(open)];
    const request = { kind: 'addValues', handle, values: [open] };
    expect((await askAs(port, { ...user, secret: Buffer.from('guess') }, request, overwrite)).code).toBe(403);
    expect((await askAs(port, user, request, overwrite)).code).toBe(1);
  });

  test.each(['HS_SECKEY', 'hs_vlist', 'HS_ALIAS'])('public write cannot make a value an %s', async (type) => {
    const handle = await newHandle(makeValue(1, 'NOTE', 'hello', { permissions: 0b1111 }));
    expect((await ask(port, encode({ kind: 'modifyValues', handle, values: [makeValue(1, type, 'x')] }))).code).toBe(
      402,
    );
  });

  test('a refusal names the identity, the right and who has it', async () => {
    const [owner, other] = [await newUser(), await newUser()];
    const { reply } = await askAs(port, other, { kind: 'delete', handle: await newHandle(adminValue(owner)) });
    expect(reply.message).toBe(
      `300:${other.handle} lacks the right to delete handle on this handle. It is held by 300:${owner.handle}.`,
    );
  });
});

describe('what may be stored', () => {
  const many = (length) => Array.from({ length }, (_, n) => makeValue(n + 1, 'A', ''));
  test.each([
    { what: 'an empty suffix', request: create('12345/'), code: 102 },
    { what: 'a control character', request: create('12345/a\nb'), code: 102 },
    { what: 'a name of 2049 bytes', request: create(`12345/${'x'.repeat(2043)}`), code: 102 },
    { what: 'a name of 2048 bytes', request: create(`12345/${'x'.repeat(2042)}`), code: 1 },
    { what: '2049 values', request: create('12345/many', ...many(2049)), code: 202 },
    { what: '2048 values', request: create('12345/many', ...many(2048)), code: 1 },
    {
      what: 'a record too large to be read',
      request: create('12345/large', makeValue(1, 'A', Buffer.alloc(260_000))),
      code: 202,
    },
    { what: 'a delete under a prefix that is not homed', request: { kind: 'delete', handle: '999/x' }, code: 301 },
  ])('$what gets code $code', async ({ request, code }) => {
    expect((await asAdmin(request)).code).toBe(code);
  });
});

describe('sessions', () => {
  test('a message is accepted once, even if it needed no authority the first time', async () => {
    const [session, handle] = [await adminSession(), await newHandle()];
    const message = session.encode(create(handle));
    expect((await ask(port, message)).code).toBe(101);
    await asAdmin({ kind: 'delete', handle });
    expect((await ask(port, message)).code).toBe(505);
  });

  test('counter 0 and the MAC of an older version are refused', async () => {
    const session = await adminSession();
    expect((await ask(port, session.encode(create(fresh()), {}, 0))).code).toBe(505);
    expect((await ask(port, session.encode(create(fresh()), { version: version(2, 3) }))).code).toBe(502);
  });

  test('a good proof does not authenticate a session whose request had no MAC', async () => {
    const session = await openSession(port, server.admin);
    const challenge = await ask(port, encode(create(fresh()), { sessionId: session.sessionId }));
    expect((await ask(port, await answerTo(challenge, server.admin))).code).toBe(502);
    expect((await ask(port, session.encode(create(fresh())))).code).toBe(402);
  });

  test('a session ends when its key changes', async () => {
    const user = await newUser();
    const handle = await newHandle(adminValue(user), makeValue(1, 'URL', 'a'));
    const session = await openSession(port, user);
    const modify = { kind: 'modifyValues', handle, values: [makeValue(1, 'URL', 'b')] };
    expect((await session.ask(modify)).code).toBe(1);
    await asAdmin({ kind: 'modifyValues', handle: user.handle, values: [makeValue(300, 'HS_SECKEY', 'new')] });
    expect((await session.ask(modify)).code).toBe(500);
  });

  test('a session ends after the idle time that its client asked for', async () => {
    const session = await openSession(port, server.admin, 1);
    skipTime(1100);
    expect((await session.ask(create(fresh()))).code).toBe(500);
  });

  test('private values are encrypted unasked', async () => {
    const handle = await newHandle(makeValue(1, 'NOTE', 'private', { permissions: 0b1100 }));
    const answer = await (await adminSession()).ask(lookUp(handle), { flags: 0 });
    expect([answer.encrypted, answer.reply.values[0].data.toString()]).toEqual([true, 'private']);
  });

  test('an encrypted request for a lost session is refused under its own ids', async () => {
    const session = await adminSession();
    const request = encryptMessage(session.encode(lookUp('12345/x'), { requestId: 77 }), session);
    expect((await session.ask({ kind: 'endSession' })).code).toBe(1);
    expect(await ask(port, request)).toMatchObject({ code: 500, requestId: 77, sessionId: session.sessionId });
  });

  test.each([
    { what: 'a small group', change: { p: 2n ** 521n - 1n, y: 5n } },
    { what: 'a huge group', change: { p: 2n ** 9689n - 1n } },
    { what: 'y = 1', change: { y: 1n } },
    { what: 'y = p - 1', change: { y: DH_GROUP.p - 1n } },
  ])('a set-up with $what is refused', async ({ change }) => {
    expect((await ask(port, encode(sessionSetup(server.admin, { ...generateDhKey(DH_GROUP), ...change })))).code).toBe(
      501,
    );
  });
});

describe('pipelined requests have the results of running one by one', () => {
  const keepAlive = { flags: USUAL_FLAGS | Flag.keepAlive };
  const codesOf = async (session, requests) => {
    const replies = await overTcp(port, ...requests.map((request) => session.encode(request, keepAlive)));
    return replies.map((reply) => decode(reply).code);
  };

  test('on one handle, over more requests than are taken at once', async () => {
    const round = (handle) => [
      create(handle, makeValue(1, 'URL', 'a')),
      create(handle.toUpperCase()),
      lookUp(handle),
      { kind: 'delete', handle },
      lookUp(handle),
    ];
    const requests = Array.from({ length: 150 }, () => round(fresh())).flat();
    expect(await codesOf(await adminSession(), requests)).toEqual(Array(150).fill([1, 101, 1, 1, 100]).flat());
  });

  test('across homing', async () => {
    const requests = [
      create('777/a'),
      { kind: 'home', handle: '0.NA/777' },
      create('777/a'),
      { kind: 'unhome', handle: '777' },
      create('777/b'),
    ];
    expect(await codesOf(await adminSession(), requests)).toEqual([301, 1, 1, 1, 301]);
  });

  test('across a change to a group', async () => {
    const user = await newUser();
    const group = await newHandle(adminValue(user), makeValue(200, 'HS_VLIST', encodeGroup([user])));
    const byGroup = adminValue({ handle: group, index: 200 }, Right.deleteHandle);
    const [first, second, third] = [await newHandle(byGroup), await newHandle(byGroup), await newHandle(byGroup)];
    const session = await openSession(port, user);
    await session.ask({ kind: 'delete', handle: first });
    expect(
      await codesOf(
        session,
        [second, group, third].map((handle) => ({ kind: 'delete', handle })),
      ),
    ).toEqual([1, 1, 400]);
  });

  test('without the keep-alive flag the first reply is the last', async () => {
    expect(await overTcp(port, encode(lookUp('12345/ADMIN')), encode(lookUp('12345/ADMIN')))).toHaveLength(1);
  });
});
