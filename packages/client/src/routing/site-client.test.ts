import { randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { Flag, makeValue, refuse, Settings, splitIntoDatagrams, TRUNCATED } from '@hdl/core';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { resolverFor } from '../../../../test/support/private-root.ts';
import {
  deadSite,
  holding,
  lookUp,
  newKey,
  scriptedServer,
  silentServer,
} from '../../../../test/support/scripted-server.ts';
import { DEFAULT_FLAGS } from '../exchange/call.ts';
import { NETWORK_KEYS } from '../settings/index.ts';

const values = [makeValue(1, 'URL', `https://example.org/${'x'.repeat(3000)}`)];
const good = holding({ '1/a': values });
const found = { kind: 'values', handle: '1/a', values };
const write = { kind: 'delete', handle: '1/a' } as const;
const certified = { flags: DEFAULT_FLAGS | Flag.certify };
const tcpOnly = { protocols: ['TCP'] };
const client = (sites, config = {}, options = {}) =>
  resolverFor({ sites, settings: new Settings(config, 'config.dct').readGiven(NETWORK_KEYS), ...options });
/** The site on 127.0.0.1 is tried before any on 127.0.0.2. */
const inOrder = (sites) => client(sites, {}, { preferredGlobal: '127.0.0.1' });
const second = (script, options = {}) => scriptedServer(script, { address: '127.0.0.2', ...options });

describe('UDP', () => {
  test('joins fragments that come twice, out of order, unmarked and among strays', async () => {
    const datagramsOf = (reply) => {
      const pieces = splitIntoDatagrams(reply).reverse();
      for (const piece of pieces) piece[2] &= ~TRUNCATED;
      const stray = Buffer.from(pieces[1]).fill(7, 8, 12).fill(0, 20);
      return [Buffer.of(1), pieces[0], stray, ...pieces];
    };
    const server = await scriptedServer(good, { protocols: ['UDP'], datagramsOf });
    expect(await client([server.site]).send(lookUp('1/a'))).toEqual(found);
  });

  test('sends a lost request again with the same id', async () => {
    const server = await scriptedServer((request) => server.seen.length > 1 && good(request), { protocols: ['UDP'] });
    expect(await client([server.site]).send(lookUp('1/a'))).toEqual(found);
    expect(server.seen[1].message.requestId).toBe(server.seen[0].message.requestId);
  });

  test.each([
    { udp: 'is silent', reply: undefined },
    { udp: 'answers with code 2', reply: refuse('serverError') },
  ])('gives way to TCP when it $udp', async ({ reply }) => {
    const server = await scriptedServer((request, { protocol }) => (protocol === 'UDP' ? reply : good(request)));
    expect((await client([server.site]).exchange(lookUp('1/a'), {})).endpoint.protocol).toBe('TCP');
  });

  test('is left out under no_udp_resolution', async () => {
    const server = await scriptedServer(good);
    await client([server.site], { no_udp_resolution: 'yes' }).send(lookUp('1/a'));
    expect(server.seen.map(({ protocol }) => protocol)).toEqual(['TCP']);
  });
});

describe('reads', () => {
  test.each(['serverError', 'tooBusy', 'notResponsible'])(
    'go on to another site after %s, and report it last',
    async (reason) => {
      const [bad, other] = [await scriptedServer(() => refuse(reason)), await second(good)];
      expect(await inOrder([other.site, bad.site]).send(lookUp('1/a'))).toEqual(found);
      expect(bad.seen).not.toEqual([]);
      expect(await client([bad.site, await deadSite()]).send(lookUp('1/a'))).toEqual(refuse(reason));
    },
  );

  test('pass a silent site by, and remember it', async () => {
    const [silent, other] = [await silentServer(), await second(good)];
    const resolver = inOrder([silent.site, other.site]);
    expect(await resolver.send(lookUp('1/a'))).toEqual(found);
    const asked = silent.seen.length;
    await resolver.send(lookUp('1/b'));
    expect([asked > 0, silent.seen.filter(({ handle }) => handle === '1/b')]).toEqual([true, []]);
  });

  test('end at the deadline, and name each failure', async () => {
    const [silent, dead] = [await silentServer(tcpOnly), await deadSite(tcpOnly)];
    const error = await client([silent.site, dead], { resolution_timeout: '900' })
      .send(lookUp('1/a'))
      .catch((e) => e);
    expect(error.code).toBe('UNREACHABLE');
    expect(error.message).toContain(`TCP 127.0.0.1:${silent.port}: no answer in time`);
    expect(error.message).toContain('connection refused');
  });

  test('stop when their signal fires or the resolver closes', async () => {
    const resolver = client([(await silentServer()).site]);
    const controller = new AbortController();
    const [aborted, closed] = [
      resolver.send(lookUp('1/a'), { signal: controller.signal }),
      resolver.send(lookUp('1/a')),
    ];
    controller.abort(new Error('enough'));
    await expect(aborted).rejects.toThrow('enough');
    resolver.close();
    await expect(closed).rejects.toMatchObject({ code: 'CLOSED' });
  });

  test('use primaries when authoritative, and prefer sites by keyword', async () => {
    const mirror = await scriptedServer(good, { primarySite: false, attributes: { site_filter_keywords: 'eu near' } });
    const primary = await scriptedServer(good);
    const resolver = client([primary.site, mirror.site], { site_filter_keywords: 'near by' });
    await resolver.send(lookUp('1/a'));
    await resolver.send(lookUp('1/b'), { flags: DEFAULT_FLAGS | Flag.authoritative });
    expect([mirror, primary].map(({ seen }) => seen[0].handle)).toEqual(['1/a', '1/b']);
  });

  test('fall back from IPv6 to IPv4, and look up a domain', async () => {
    const server = await scriptedServer(good, { attributes: { alt_addr: '::1' } });
    const lines = [];
    expect(await client([server.site], {}, { trace: (line) => lines.push(line) }).send(lookUp('1/a'))).toEqual(found);
    expect(lines.at(-2)).toContain(`to 127.0.0.1:${server.port}`);
    const named = { ...server.site, attributes: [{ name: 'domain', value: 'localhost' }] };
    const servers = [{ ...named.servers[0], address: '0.0.0.0' }];
    expect((await client([{ ...named, servers }]).exchange(lookUp('1/a'), {})).endpoint.address).toBe('localhost');
  });
});

describe('replies', () => {
  test.each([
    { fault: { key: newKey() }, complaint: 'no valid signature' },
    { fault: { digest: { code: 3, digest: Buffer.alloc(32) } }, complaint: 'digest of the request' },
    { fault: { head: { expires: 1 } }, complaint: 'has expired' },
    { fault: { head: { requestId: 5 } }, complaint: 'for another request' },
  ])('are refused: $complaint', async ({ fault, complaint }) => {
    const server = await scriptedServer(() => ({ ...found, ...fault }), tcpOnly);
    await expect(client([server.site]).send(lookUp('1/a'), certified)).rejects.toThrow(complaint);
  });

  test('of any bytes give our own error', async () => {
    let bytes;
    const server = await scriptedServer((_, { message }) => {
      const envelope = Buffer.alloc(20);
      envelope.writeInt32BE(message.requestId, 8);
      envelope.writeUInt32BE(bytes.length, 16);
      return Buffer.concat([envelope, bytes]);
    }, tcpOnly);
    const resolver = client([server.site]);
    const property = fc.asyncProperty(fc.uint8Array({ maxLength: 80, size: 'max' }), async (drawn) => {
      bytes = drawn;
      await expect(resolver.send(lookUp('1/a'), certified)).rejects.toMatchObject({ code: 'UNREACHABLE' });
    });
    await fc.assert(property, { numRuns: 50 });
  });

  test('that challenge another request get no proof', async () => {
    const digest = { code: 3, digest: randomBytes(32) };
    const server = await scriptedServer(() => ({ kind: 'challenge', nonce: randomBytes(16), digest }));
    const credentials = { handle: '1/me', index: 300, secret: Buffer.from('secret') };
    await expect(client([server.site]).send(write, { credentials, session: false })).rejects.toThrow('digest');
    expect(server.seen.map(({ kind }) => kind)).toEqual(['delete']);
  });
});

describe('writes', () => {
  test.each([
    { event: 'a hang-up', reply: 'hang up' },
    { event: 'silence', reply: undefined },
    { event: 'nonsense', reply: Buffer.from('HTTP/1.1 400 Bad Request\r\n\r\n') },
  ])('are not repeated after $event', async ({ reply }) => {
    const servers = [await scriptedServer(() => reply), await scriptedServer(() => reply)];
    const resolver = client(
      servers.map(({ site }) => site),
      { tcp_timeout: '700' },
    );
    await expect(resolver.send(write)).rejects.toMatchObject({ code: 'OUTCOME_UNKNOWN' });
    expect(servers.flatMap(({ seen }) => seen)).toHaveLength(1);
  });

  test('are not repeated after code 2', async () => {
    const [failing, other] = [await scriptedServer(() => refuse('serverError')), await second(good)];
    expect(await inOrder([failing.site, other.site]).send(write)).toEqual(refuse('serverError'));
    expect(other.seen).toEqual([]);
  });

  test('pass a dead primary by, and never go to a mirror', async () => {
    const [mirror, primary] = [await scriptedServer(good, { primarySite: false }), await second(good)];
    expect(await inOrder([mirror.site, await deadSite(), primary.site]).send(write)).toEqual({ kind: 'done' });
    expect([mirror.seen.length, primary.seen.length]).toEqual([0, 1]);
  });

  test('use a bounded number of connections where a server closes each', async () => {
    let [open, most] = [0, 0];
    const server = await scriptedServer(async () => {
      most = Math.max(most, ++open);
      await sleep(30);
      open--;
      return { kind: 'done' };
    });
    const resolver = client([server.site]);
    await Promise.all(Array.from({ length: 80 }, () => resolver.send(write)));
    expect([most > 1, most <= 16, server.seen.length]).toEqual([true, true, 80]);
    expect(resolver.pipelineFor(write)).toBeUndefined();
  });

  test('that are too large are refused unsent, and others go on', async () => {
    const server = await scriptedServer(good);
    const resolver = client([server.site]);
    const huge = { kind: 'create', handle: '1/a', values: [makeValue(1, 'X', Buffer.alloc(300_000))] } as const;
    await expect(resolver.send(huge)).rejects.toMatchObject({ code: 'TOO_LARGE' });
    await resolver.send(write);
    expect(server.seen.map(({ kind }) => kind)).toEqual(['delete']);
  });
});
