import { createHash } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { until } from '../../../../../test/support/hdl.ts';
import { basic, outcome, restServer } from '../../../../../test/support/rest.ts';
import { readLog } from '../../../../../test/support/servers.ts';
import { urlJson } from '../../../../../test/support/values.ts';

let server, user;
const hidden = { index: 2, type: 'NOTE', data: 'private note', permissions: '1100' };
const lookUp = async (query) => (await user.send('GET', `/hrls/handles${query}`)).json;

beforeAll(async () => {
  server = await restServer();
  user = await server.makeUser();
  for (const prefix of ['123456', '777']) await server.root('POST', `/api/prefixes/${prefix}`);
  await server.put('12345/a', [urlJson('https://repo.example/a'), hidden, { index: 3, type: 'CHECKSUM', data: 'abc' }]);
  await server.put('12345/b', [urlJson('https://repo.example/b'), urlJson('https://repo.example/b_100%', 2)]);
  await server.put('123456/c', [urlJson('https://repo.example/c')]);
  await server.put('777/unhomed', [urlJson('https://repo.example/u')]);
  await server.root('DELETE', '/api/prefixes/777');
});

describe('/hrls', () => {
  test.each([
    ['?URL=https://repo.example/*', ['12345/a', '12345/b', '123456/c']],
    ['/12345?URL=*repo*', ['12345/a', '12345/b']],
    ['?URL=*repo*&CHECKSUM=abc&enforcesql=true', ['12345/a']],
    ['?URL=*_100%25', ['12345/b']],
    ['?URL=https://repo.example/_', []],
    ['?URL=*/b&URL=*100*', []],
    ['?NOTE=private*', []],
    ['', []],
  ])('%s finds %j', async (query, expected) => expect((await lookUp(query)).sort()).toEqual(expected));

  test('pages hold every match once', async () => {
    const pages = [await lookUp('?URL=*repo*&limit=2'), await lookUp('?URL=*repo*&limit=2&page=1')];
    expect([pages[0].length, pages.flat()]).toEqual([2, await lookUp('?URL=*repo*')]);
  });

  test('records hold public values only', async () => {
    expect(await lookUp('/12345?CHECKSUM=abc&retrieverecords=true')).toEqual({
      '12345/a': [
        { type: 'URL', value: 'https://repo.example/a' },
        { type: 'CHECKSUM', value: 'abc' },
      ],
    });
  });

  test.each([
    ['?hs_seckey=*', 500],
    ['?URL=*&limit=-1', 400],
    [`?${'URL=a&'.repeat(40)}`, 400],
  ])('%s is refused', async (query, status) =>
    expect((await user.send('GET', `/hrls/handles${query}`)).status).toBe(status),
  );

  test.each(['/hrls/ping', '/hrls/handles?URL=*', '/hrls/handles/12345?URL=*'])(
    '%s needs a login, and a handle login HTTPS',
    async (path) => {
      const wrong = { headers: { authorization: basic(user.id, 'guess') } };
      for (const reply of [
        await server.anonymous('GET', path),
        await server.anonymous('GET', path, wrong),
        await user.send('GET', path, { secure: false }),
      ]) {
        expect([reply.status, reply.headers['www-authenticate']]).toEqual([401, 'Basic realm="handle"']);
      }
    },
  );

  test('the accounts of realm.properties work without a restart, as Windows saves the file', async () => {
    const md5 = createHash('md5').update('two').digest('hex');
    const lines = [
      '# accounts',
      ' plain : øne , handle-search',
      `hashed=MD5:${md5},other,handle-search`,
      'other: three, admin',
      'old: OBF:1v2j, handle-search',
    ];
    writeFileSync(join(server.dir, 'realm.properties'), `\ufeff${lines.join('\r\n')}`, 'utf16le');
    const ping = async ([name, password]) =>
      (
        await server.anonymous('GET', '/hrls/ping', {
          secure: false,
          headers: { authorization: basic(name, password) },
        })
      ).status;
    const logins = [
      ['plain', 'øne'],
      ['hashed', 'two'],
      ['plain', 'one'],
      ['hashed', `MD5:${md5}`],
      ['other', 'three'],
      ['old', 'OBF:1v2j'],
    ];
    expect(await Promise.all(logins.map(ping))).toEqual([200, 200, 401, 401, 401, 401]);
    await until(() => readLog(server.dir, 'error').includes('realm.properties, line 5 is skipped'), 'the warning');
  });

  test('other handles of a prefix named hrls are not shadowed', async () => {
    await server.root('POST', '/api/prefixes/hrls');
    await server.put('hrls/handlesX', [urlJson('https://example.org/')]);
    expect((await server.anonymous('GET', '/hrls/handlesX')).status).toBe(302);
  });
});

describe('/api/search', () => {
  test('gives names, or records with their public values', async () => {
    expect((await user.send('GET', '/api/search?match=checksum=abc')).json).toEqual({
      responseCode: 1,
      handles: ['12345/a'],
    });
    const { records } = (await user.send('POST', '/api/search', { body: { match: ['CHECKSUM=abc'], values: true } }))
      .json;
    expect(records[0].values.map(({ index }) => index)).toEqual([1, 3]);
  });

  test.each([
    ['', [400, 4]],
    ['?match=URL', [400, 4]],
    ['?match=HS_SECKEY=*', [403, 401]],
  ])('"%s" is refused', async (query, expected) =>
    expect(outcome(await user.send('GET', `/api/search${query}`))).toEqual(expected),
  );

  test('needs a login', async () =>
    expect(outcome(await server.anonymous('GET', '/api/search?match=URL=*'))).toEqual([401, 402]));

  test.each([
    [{ search_needs_list_right: 'yes' }, 200, 403],
    [{ allow_list_hdls: 'no' }, 501, 501],
  ])('with %o an admin gets %i and a user %i', async (serverConfig, forAdmin, forUser) => {
    const strict = await restServer({ serverConfig });
    const { send } = await strict.makeUser();
    for (const path of ['/api/search?match=URL=*', '/api/search?match=URL=*&prefix=12345', '/hrls/handles?URL=*']) {
      expect([(await strict.root('GET', path)).status, (await send('GET', path)).status]).toEqual([forAdmin, forUser]);
    }
    await strict.stop();
  });
});
