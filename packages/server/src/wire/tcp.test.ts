import { Flag, version } from '@hdl/core';
import fc from 'fast-check';
import { beforeAll, describe, expect, test } from 'vitest';
import { request } from '../../../../test/support/http.ts';
import { lookUp } from '../../../../test/support/scripted-server.ts';
import { readLog, runningServer } from '../../../../test/support/servers.ts';
import { answerTo, ask, askAs, damaged, decode, encode, openSession, overTcp } from '../../../../test/support/wire.ts';

const tunnel = (server, body, path = '/') =>
  request(server.httpPort, 'POST', path, { body, headers: { 'content-type': 'application/x-hdl-message' } });

describe('TCP and the tunnel', () => {
  let server;
  beforeAll(async () => {
    server = await runningServer({
      serverConfig: { enable_monitor_daemon: 'yes', auto_homed_prefixes: ['12345', '0.SITE'] },
    });
  });

  test('damaged messages get a reply or silence, and change nothing', async () => {
    for (const bytes of fc.sample(damaged, 300)) {
      const [overHttp, replies] = await Promise.all([tunnel(server, bytes), overTcp(server.port, bytes)]);
      expect([200, 400]).toContain(overHttp.status);
      expect(replies.length).toBeLessThan(2);
    }
    expect((await ask(server.port, encode(lookUp('12345/x')))).code).toBe(100);
    expect(readLog(server.dir, 'error')).not.toMatch(/" 75 /);
  });

  test('an unreadable request is code 4 in its own version, and an unknown operation is code 5', async () => {
    const overlong = encode(lookUp('12345/x'), { version: version(2, 5), requestId: 5 });
    overlong.writeUInt32BE(5000, 44);
    expect(await ask(server.port, overlong)).toMatchObject({ code: 4, version: version(2, 5), requestId: 5 });
    expect((await ask(server.port, encode(lookUp('12345/x'), { opCode: 106 }))).code).toBe(5);
  });

  test('a list comes in parts of 50, all of them through the tunnel too, as the handles were spelled', async () => {
    const session = await openSession(server.port, server.admin);
    for (let n = 0; n < 99; n++) await session.ask({ kind: 'create', handle: `12345/mixedCase${n}`, values: [] });
    const list = () => session.encode({ kind: 'listHandles', handle: '0.NA/12345' });
    const parts = await overTcp(server.port, list());
    expect(parts.map(decode).map(({ reply, flags }) => [reply.names.length, Boolean(flags & Flag.continuous)])).toEqual(
      [
        [50, true],
        [50, false],
      ],
    );
    expect(decode(parts[1]).reply.names).toContain('12345/mixedCase98');
    const overHttp = await tunnel(server, list(), '/api/handles/x');
    expect([overHttp.bytes.length, overHttp.headers['transfer-encoding']]).toEqual([
      Buffer.concat(parts).length,
      undefined,
    ]);
  });

  test('a challenge can be answered on another interface', async () => {
    const challenge = await ask(server.port, encode({ kind: 'listPrefixes' }));
    const { reply } = decode((await tunnel(server, await answerTo(challenge, server.admin))).bytes);
    expect(reply.names).toEqual(['0.NA/0.SITE', '0.NA/12345']);
  });

  test('the status handles', async () => {
    const { reply } = await askAs(server.port, server.admin, lookUp('0.site/STATUS'), { flags: 0 });
    const [summary, machine] = reply.values.map(({ data }) => data.toString());
    expect(summary).toMatch(/^freemem=\d+; totalmem=\d+; maxmem=\d+; runtime=\d+; numreqs=[1-9]\d*$/);
    expect(JSON.parse(machine)).toMatchObject({ isReadOnly: false, requests: { total: expect.any(Number) } });
    const database = await ask(server.port, encode(lookUp('0.SITE/DB_STATUS')));
    expect(database.reply.values[0].data.toString()).toBe('storage=SQLite; readOnly=false; caseSensitive=false');
  });
});
