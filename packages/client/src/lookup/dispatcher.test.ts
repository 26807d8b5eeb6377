import { Flag, makeValue, nowInSeconds, ResponseCode, refuse } from '@hdl/core';
import { afterEach, describe, expect, test, vi } from 'vitest';
import { clientDirectory, resolverFor } from '../../../../test/support/private-root.ts';
import {
  deadSite,
  holding,
  lookUp,
  scriptedServer,
  silentServer,
  siteValue,
} from '../../../../test/support/scripted-server.ts';
import { DEFAULT_FLAGS } from '../exchange/call.ts';

const url = makeValue(1, 'URL', 'https://example.org/');
const serviceHandle = (index, handle, type = 'HS_SERV') => makeValue(index, type, handle);
const referral = (code, handle, values = []) => ({ kind: 'referral', code, handle, values });
const distinct = (seen) => [...new Map(seen.map((request) => [request.message.requestId, request])).values()];
const tcpOnly = { protocols: ['TCP'] };

/** A root that knows the prefix 1, and that prefix's service. */
async function system(values = [url]) {
  const records = { '1/a': values };
  const local = await scriptedServer(holding(records), tcpOnly);
  const prefixes = { '0.NA/1': [siteValue(1, local.site)] };
  const root = await scriptedServer(holding(prefixes), tcpOnly);
  return { local, root, records, prefixes, resolver: resolverFor({ configDir: clientDirectory(root.site) }) };
}

function later(seconds) {
  const now = Date.now() + seconds * 1000;
  vi.useFakeTimers({ toFake: ['Date'], now });
}
afterEach(() => vi.useRealTimers());

describe('the cache', () => {
  test('shares look-ups under way, and serves covered filters', async () => {
    const { resolver, root, local } = await system([url, makeValue(2, 'EMAIL', 'a@example.org')]);
    await Promise.all(Array.from({ length: 20 }, () => resolver.send(lookUp('1/a'))));
    expect((await resolver.send(lookUp('1/a', { types: ['url'] }))).values).toEqual([url]);
    expect(await resolver.send(lookUp('1/a', { indexes: [9] }))).toEqual(refuse('valuesNotFound'));
    expect([root.seen.length, local.seen.length]).toEqual([1, 1]);
  });

  test.each([
    { second: 'a wider filter', first: { types: ['URL'] }, request: lookUp('1/a'), flags: DEFAULT_FLAGS },
    { second: 'another spelling', request: lookUp('1/A'), flags: DEFAULT_FLAGS },
    { second: 'an authoritative request', request: lookUp('1/a'), flags: DEFAULT_FLAGS | Flag.authoritative },
    { second: 'a certified request', request: lookUp('1/a'), flags: DEFAULT_FLAGS | Flag.certify },
    { second: 'a request for restricted values', request: lookUp('1/a'), flags: 0 },
  ])('does not serve $second', async ({ first, request, flags }) => {
    const { resolver, local } = await system();
    await resolver.send(lookUp('1/a', first));
    await resolver.send(request, { flags });
    expect(local.seen).toHaveLength(2);
  });

  test.each([
    { what: 'its TTL', rest: () => ({ ttl: 100 }), seconds: 100 },
    { what: 'an hour at most', rest: () => ({ ttl: 86400 }), seconds: 3600 },
    { what: 'its absolute TTL', rest: () => ({ ttlType: 1, ttl: nowInSeconds() + 200 }), seconds: 200 },
  ])('keeps a value for $what', async ({ rest, seconds }) => {
    const { resolver, local } = await system([{ ...url, ...rest() }]);
    const asked = async (after) => {
      later(after);
      await resolver.send(lookUp('1/a'));
      return local.seen.length;
    };
    expect([await asked(0), await asked(seconds - 30), await asked(31)]).toEqual([1, 1, 2]);
  });

  test('never reuses TTL 0, and never keeps a restricted value', async () => {
    const secret = makeValue(300, 'HS_SECKEY', 'secret');
    const { resolver, local, records } = await system([url, secret]);
    expect((await resolver.send(lookUp('1/a'), { flags: 0 })).values).toHaveLength(2);
    expect((await resolver.send(lookUp('1/a'))).values).toEqual([url]);
    records['1/b'] = [{ ...url, ttl: 0 }];
    for (const _ of [1, 2]) await resolver.send(lookUp('1/b'));
    expect(local.seen).toHaveLength(3);
  });

  test('remembers a missing handle and a missing prefix for some seconds', async () => {
    const { resolver, root, local, records } = await system();
    later(0);
    for (const _ of [1, 2]) {
      expect(await resolver.send(lookUp('1/new'))).toEqual(refuse('handleNotFound'));
      await expect(resolver.send(lookUp('9/a'))).rejects.toMatchObject({ code: 'SERVICE_NOT_FOUND' });
    }
    const prefixQueries = root.seen.filter(({ handle }) => handle === '0.NA/9');
    expect(prefixQueries.map(({ message }) => message.flags < 0)).toEqual([false, true]);
    expect(local.seen).toHaveLength(1);
    records['1/new'] = [url];
    later(6);
    expect((await resolver.send(lookUp('1/new'))).values).toEqual([url]);
  });

  test('is refreshed by an authoritative answer, and emptied by a write in any spelling', async () => {
    const { resolver, records } = await system();
    const cachedData = async () => (await resolver.send(lookUp('1/a', { types: ['URL'] }))).values[0].data.toString();
    await cachedData();
    records['1/a'] = [makeValue(1, 'URL', 'second')];
    await resolver.send(lookUp('1/a', { indexes: [1] }), { flags: DEFAULT_FLAGS | Flag.authoritative });
    expect(await cachedData()).toBe('second');
    records['1/a'] = [makeValue(1, 'URL', 'third')];
    await resolver.send({ kind: 'modifyValues', handle: '1/A', values: [] });
    expect(await cachedData()).toBe('third');
  });
});

describe('service handles', () => {
  test('are followed through circles and failures, with certify at every step', async () => {
    const { resolver, prefixes, local, root } = await system();
    prefixes['0.NA/2'] = [siteValue(1, await deadSite())];
    prefixes['0.NA/1'] = ['1/self', '2/dead', '0.SERV/missing', '0.SERV/a'].map((handle, n) =>
      serviceHandle(n + 1, handle),
    );
    prefixes['0.SERV/a'] = [serviceHandle(1, '0.SERV/b')];
    prefixes['0.SERV/b'] = [
      serviceHandle(1, '0.SERV/a'),
      siteValue(2, local.site, 'HS_SITE.6'),
      makeValue(3, 'HS_SITE', 'junk'),
    ];
    expect((await resolver.send(lookUp('1/a'), { flags: DEFAULT_FLAGS | Flag.certify })).values).toEqual([url]);
    expect(root.seen.filter(({ message }) => !(message.flags & Flag.certify))).toEqual([]);
  });

  test('that are silent do not use up the deadline', async () => {
    const { resolver, prefixes } = await system();
    prefixes['0.NA/2'] = [siteValue(1, (await silentServer()).site)];
    prefixes['0.NA/1'].push(serviceHandle(2, '2/silent'));
    expect((await resolver.send(lookUp('1/a'))).values).toEqual([url]);
  });

  test('that lead nowhere but to each other end in an error', async () => {
    const { resolver, prefixes } = await system();
    prefixes['0.NA/1'] = [serviceHandle(1, '2/service')];
    prefixes['0.NA/2'] = [serviceHandle(1, '1/service')];
    await expect(resolver.send(lookUp('1/a'))).rejects.toMatchObject({ code: 'SERVICE_NOT_FOUND' });
  });
});

describe('referrals', () => {
  const { prefixReferral, serviceReferral } = ResponseCode;

  test.each([
    { form: 'HS_NA_DELEGATE', reply: (site) => referral(prefixReferral, '', [siteValue(1, site, 'HS_NA_DELEGATE')]) },
    {
      form: 'HS_SERV.PREFIX',
      reply: () => referral(prefixReferral, '', [serviceHandle(1, '0.SERV/p', 'HS_SERV.PREFIX')]),
    },
    { form: 'a plain HS_SITE', reply: (site) => referral(prefixReferral, '', [siteValue(1, site)]) },
    { form: 'a named handle', reply: () => referral(prefixReferral, '0.SERV/p') },
    { form: 'code 302 and a named handle', reply: () => referral(serviceReferral, '0.SERV/s') },
  ])('are followed by $form', async ({ reply }) => {
    const target = await scriptedServer(holding({ '0.NA/1.2': [url] }));
    const services = holding({
      '0.SERV/p': [siteValue(1, target.site, 'HS_SITE.PREFIX')],
      '0.SERV/s': [siteValue(1, target.site)],
    });
    const root = await scriptedServer((request) =>
      request.handle === '0.NA/1.2' ? reply(target.site) : services(request),
    );
    expect((await resolverFor({ configDir: clientDirectory(root.site) }).send(lookUp('0.NA/1.2'))).values).toEqual([
      url,
    ]);
    expect(distinct(target.seen)[0].message.recursionCount).toBe(1);
    expect((await resolverFor({ sites: [root.site] }).send(lookUp('0.NA/1.2'))).kind).toBe('referral');
  });
});

test('a root that cannot be reached is not taken for a missing prefix', async () => {
  const resolver = resolverFor({ configDir: clientDirectory(await deadSite()) });
  const error = await resolver.send(lookUp('1/a')).catch((thrown) => thrown);
  expect([error.code, error.message]).toEqual([
    'UNREACHABLE',
    expect.stringContaining('0.NA/1 could not be looked up'),
  ]);
});
