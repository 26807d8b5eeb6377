import { beforeAll, describe, expect, test } from 'vitest';
import { outcome, restServer } from '../../../../../test/support/rest.ts';
import { steppingClock } from '../../../../../test/support/servers.ts';
import { grant, urlJson } from '../../../../../test/support/values.ts';

let server, owner, stranger;
const clock = steppingClock();
const READ_ONLY = '010000000000';
const ALL_BUT_READ = '101111111111';
const history = (handle, query = '') => `/api/history/${handle}${query}`;
const versionsOf = async (handle, query?) => (await server.root('GET', history(handle, query))).json.versions;

/** A handle that `owner` administers, taken through these URLs. */
async function changed(...urls) {
  const handle = server.freshHandle();
  for (const data of urls) await server.put(handle, [urlJson(data), grant(owner)]);
  return handle;
}

const now = () => new Date(clock()).toISOString();

beforeAll(async () => {
  server = await restServer({ clock });
  [owner, stranger] = [await server.makeUser(), await server.makeUser()];
});

describe('reading', () => {
  test('shows who changed what, newest first, across a delete', async () => {
    const handle = await changed('one');
    await server.put(handle, [urlJson('two'), grant(owner)], owner.send);
    await server.root('DELETE', `/api/handles/${handle}`);
    const { versions } = (await owner.send('GET', history(handle))).json;
    expect(versions.map(({ action, author }) => [action, author])).toEqual([
      ['delete', '300:12345/ADMIN'],
      ['update', owner.id],
      ['create', '300:12345/ADMIN'],
    ]);
    expect(versions[1].changes).toMatchObject([
      { index: 1, before: { data: { value: 'one' } }, after: { data: { value: 'two' } } },
    ]);
    expect(await versionsOf(handle, `?below=${versions[0].version}&limit=1`)).toEqual([versions[1]]);
  });

  test('never shows a secret, nor a value that nobody may read', async () => {
    const handle = server.freshHandle();
    const values = (n) => [
      { index: 1, type: 'hs_seckey.x', data: `SECRET${n}`, permissions: '1110' },
      { index: 2, type: 'NOTE', data: `SECRET${n}`, permissions: '0100' },
    ];
    for (const n of [1, 2]) await server.put(handle, values(n));
    const replies = [
      await server.root('GET', history(handle)),
      await server.root('POST', history(handle, '?restore=previous&dryRun')),
    ];
    for (const { text } of replies)
      expect([text.includes('SECRET'), text.includes('"hidden":true')]).toEqual([false, true]);
  });

  test('whoever creates a deleted handle anew does not see its earlier life', async () => {
    const handle = await changed('private past');
    const [{ version }] = await versionsOf(handle);
    await server.root('DELETE', `/api/handles/${handle}`);
    await server.put(handle, [urlJson('new'), grant(stranger)]);
    expect((await stranger.send('GET', history(handle))).json.versions.map(({ action }) => action)).toEqual(['create']);
    expect(outcome(await stranger.send('POST', history(handle, `?restore=${version}`)))).toEqual([400, 200]);
    expect(await versionsOf(handle)).toHaveLength(3);
  });
});

describe('refusals', () => {
  test.each([
    ['GET', ''],
    ['POST', '?restore=previous'],
    ['POST', '?restore=previous&dryRun'],
    ['DELETE', ''],
  ])('%s %s needs a login over HTTPS, and a right', async (method, query) => {
    const [handle, deleted] = [await changed('one', 'two'), await changed('one')];
    await server.root('DELETE', `/api/handles/${deleted}`);
    for (const target of [history(handle, query), history(deleted, query)]) {
      expect(outcome(await server.anonymous(method, target))).toEqual([401, 402]);
      expect(outcome(await owner.send(method, target, { secure: false }))).toEqual([403, 402]);
      expect(outcome(await stranger.send(method, target))).toEqual([403, 400]);
    }
    expect([await server.urlOf(handle), (await versionsOf(handle)).length]).toEqual(['two', 2]);
  });

  test.each([
    ['a reader', READ_ONLY, 200],
    ['a writer who may not read', ALL_BUT_READ, 403],
  ])('%s cannot restore', async (_, rights, readStatus) => {
    const handle = server.freshHandle();
    for (const data of ['one', 'two']) await server.put(handle, [urlJson(data), grant(owner, rights)]);
    expect((await owner.send('GET', history(handle))).status).toBe(readStatus);
    expect(outcome(await owner.send('POST', history(handle, '?restore=previous')))).toEqual([403, 400]);
  });

  test('bringing a deleted handle back takes the right to create it', async () => {
    const handle = await changed('one');
    await owner.send('DELETE', `/api/handles/${handle}`);
    expect(outcome(await owner.send('POST', history(handle, '?restore=previous')))).toEqual([403, 400]);
  });

  test.each([
    ['?restore=latest', {}, [400, 4]],
    ['', {}, [400, 4]],
    ['?restore=previous&dry_run=true', {}, [400, 4]],
    ['?restore=previous&dryRun=1', {}, [400, 4]],
    ['?restore=1', {}, [400, 200]],
    ['?restore=previous', { 'if-match': '"stale"' }, [412, 4]],
    ['?restore=previous', { origin: 'https://elsewhere.example' }, [403, 400]],
  ])('a restore with %s and %o changes nothing', async (query, headers, expected) => {
    const handle = await changed('one', 'two');
    expect(outcome(await owner.send('POST', history(handle, query), { headers }))).toEqual(expected);
    expect(await server.urlOf(handle)).toBe('two');
  });

  test('an unknown handle and a foreign prefix are told apart', async () => {
    expect(outcome(await server.root('GET', history('12345/never')))).toEqual([404, 100]);
    expect(outcome(await server.root('GET', history('999/x')))).toEqual([400, 301]);
  });

  test("a handle's admin cannot erase its history", async () => {
    expect(outcome(await owner.send('DELETE', history(await changed('one'))))).toEqual([403, 400]);
  });
});

describe('undo', () => {
  const undo = (send, parameters) => send('POST', '/api/undo', { body: parameters });
  const results = ({ json }) => Object.fromEntries(json.handles.map(({ handle, result }) => [handle, result]));
  const write = (handle, data, who = owner) =>
    server.put(handle, [urlJson(data), grant(owner), grant(stranger, undefined, 101)], who.send);

  test('takes back what one identity did in the range, and nothing else', async () => {
    const handles = [];
    for (let n = 0; n < 6; n++) handles.push(await write(server.freshHandle(), 'start', { send: server.root }));
    const [earlier, twice, deleted, since, between, later] = handles;
    await write(earlier, 'earlier');
    const from = now();
    for (const handle of [twice, twice, since, between, later]) await write(handle, `mistake ${Math.random()}`);
    await owner.send('DELETE', `/api/handles/${deleted}`);
    for (const handle of [since, between]) await write(handle, 'theirs', stranger);
    await write(between, 'again');
    const range = { author: owner.id, from, to: now() };
    await write(later, 'later');
    const expected = {
      [twice]: 'undone',
      [deleted]: 'undone',
      [since]: 'changedSince',
      [between]: 'changedSince',
      [later]: 'changedSince',
    };

    const preview = await undo(server.root, { ...range, dryRun: true });
    expect([results(preview), preview.json.handles.length, await server.urlOf(deleted)]).toEqual([
      expected,
      5,
      undefined,
    ]);
    expect(preview.json.handles.find(({ handle }) => handle === since).changedBy).toBe(stranger.id);
    expect(results(await undo(server.root, range))).toEqual(expected);
    expect(await Promise.all(handles.map(server.urlOf))).toEqual([
      'earlier',
      'start',
      'start',
      'theirs',
      'again',
      'later',
    ]);
    expect(results(await undo(server.root, range))).toEqual({
      ...expected,
      [twice]: 'unchanged',
      [deleted]: 'unchanged',
    });
  });

  test('an identity may undo its own changes, as far as its rights go', async () => {
    const [kept, deleted] = [await changed('start'), await changed('start')];
    const from = now();
    await write(kept, 'mistake');
    await owner.send('DELETE', `/api/handles/${deleted}`);
    for (const dryRun of [true, false]) {
      expect(results(await undo(owner.send, { author: owner.id, from, dryRun }))).toEqual({
        [kept]: 'undone',
        [deleted]: 'refused',
      });
    }
  });

  test('is refused to others, and without a proper range', async () => {
    const range = { author: owner.id, from: '2020-01-01' };
    expect(outcome(await undo(server.anonymous, range))).toEqual([401, 402]);
    expect(outcome(await undo(stranger.send, range))).toEqual([403, 400]);
    expect(outcome(await undo(owner.send, { ...range, author: owner.handle }))).toEqual([403, 400]);
    expect(outcome(await owner.send('POST', '/api/undo', { body: range, headers: { origin: 'null' } }))).toEqual([
      403, 400,
    ]);
    for (const wrong of [{ from: null }, { from: 'noon' }, { to: '2019-01-01' }, { author: '' }]) {
      expect(outcome(await undo(server.root, { ...range, ...wrong }))).toEqual([400, 4]);
    }
  });
});
