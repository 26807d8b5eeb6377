// biome-ignore-all lint/suspicious/noTemplateCurlyInString: this is the syntax of templates
import { loadSite } from '@hdl/client';
import { beforeAll, describe, expect, test } from 'vitest';
import { request } from '../../../../../test/support/http.ts';
import { resolverFor } from '../../../../../test/support/private-root.ts';
import { linkTo, namespace, proxyServer, TARGET } from '../../../../../test/support/proxy.ts';

const SECRET = { type: 'NOTE', data: 'hidden', permissions: '1100' };
const emit = (data, attributes = '') => `<value type="OUT" data="${data}" ${attributes}/>`;
const template = (body, rest?) => namespace(`<template>${body}</template>`, rest);
const dataIn = ({ json }) => json.values?.map((value) => value.data.value) ?? json.responseCode;
let server;
const resolve = async (handle, query = '') =>
  dataIn(await server.get(`api/handles/${encodeURIComponent(handle)}${query}`));

beforeAll(async () => {
  const serverConfig = {
    auto_homed_prefixes: ['12345', '0.NA', '777', '888'].map((prefix) => `0.NA/${prefix}`),
    independent: 'yes',
    template_ns_override: 'no',
    template_delimiter: '@',
  };
  server = await proxyServer({ serverConfig });
});

describe('namespaces', () => {
  test("the prefix's delimiter wins, and / templates the whole prefix", async () => {
    await server.store([namespace(`<template delimiter="/">${emit('${base}|${extension}')}</template>`)], '0.NA/777');
    expect(await resolve('777/a@b/c')).toEqual(['777|a@b/c']);
  });

  test("the base's templates win over the prefix's, unless none is usable", async () => {
    await server.store([template(emit('prefix'))], '0.NA/888');
    await server.store([template(emit('base'))], '888/own');
    await server.store([namespace('<template ref="nonsense"/>')], '888/unusable');
    expect([await resolve('888/own@x'), await resolve('888/unusable@x')]).toEqual([['base'], ['prefix']]);
  });

  test('a base without a template gives its own public values', async () => {
    expect(await resolve(`${await server.store([linkTo('a'), SECRET])}@x`)).toEqual([`${TARGET}/a`]);
  });

  test('the configured namespace serves where the prefix has none', async () => {
    const xml = `<namespace><template delimiter="::">${emit('${extension}')}</template></namespace>`;
    const other = await proxyServer({ serverConfig: { namespace: xml } });
    expect(dataIn(await other.get('api/handles/12345/absent::x'))).toEqual(['x']);
  });
});

describe('values', () => {
  test('the native protocol gets them too', async () => {
    const handle = await server.store([template(emit('part-${extension}'))]);
    const resolver = resolverFor({ sites: [await loadSite(server.dir)] });
    const reply = await resolver.send({ kind: 'resolve', handle: `${handle}@7`, indexes: [], types: [] });
    expect(reply.values.map(({ data }) => data.toString())).toEqual(['part-7']);
  });

  test('index counts outside foreach, def needs no type, and the result is in index order', async () => {
    const body = `<def parameter="n"><value data="9"/></def>${emit('late', 'index="${n}"')}${emit('early', 'index="2"')}`;
    expect(await resolve(`${await server.store([template(body)])}@x`)).toEqual(['early', 'late']);
  });

  test('an extension cannot add a location', async () => {
    const handle = await server.store([
      template('<value type="10320/loc"><l><location href="/${extension}"/></l></value>'),
    ]);
    expect(await resolve(`${handle}@"/><location href="`)).toEqual([
      '<l><location href="/&quot;/&gt;&lt;location href=&quot;"/></l>',
    ]);
  });
});

describe('values that are not public', () => {
  const ofSecret = (body) => `<foreach><if value="type" expression="NOTE">${body}</if></foreach>`;

  test('def lifts one only for a caller who may read it', async () => {
    const lifting = template(`<def parameter="s">${ofSecret('<value/>')}</def>${emit('[${s}]')}`);
    const handle = `${await server.store([SECRET, lifting])}@x`;
    expect(await resolve(handle)).toEqual(['[]']);
    expect(await resolve(handle, '?publicOnly=false&type=OUT')).toEqual(['[]']);
    expect(await resolve(handle, '?publicOnly=false')).toBe(402);
    expect(dataIn(await server.asAdmin('GET', `/api/handles/${handle}`))).toEqual(['[hidden]']);
  });

  test('a test on one tells a stranger nothing', async () => {
    const probe = (guess) =>
      template(`${ofSecret(`<if value="data" expression="${guess}"><notfound/></if>`)}${emit('a')}`);
    for (const guess of ['hidden', 'wrong'])
      expect(await resolve(`${await server.store([SECRET, probe(guess)])}@x`)).toEqual(['a']);
  });

  test('one that nobody may read is withheld from administrators too', async () => {
    const handle = await server.store([
      { ...SECRET, permissions: '0100' },
      template(ofSecret(emit('${data}')) + emit('a')),
    ]);
    expect(dataIn(await server.asAdmin('GET', `/api/handles/${handle}@x`))).toEqual(['a']);
  });

  test("the base's namespace need not be public, but a referenced template must", async () => {
    const handle = await server.store([template(emit('a'), { permissions: '1100' })]);
    expect(await resolve(`${handle}@x`)).toEqual(['a']);
    expect(await resolve(`${await server.store([namespace(`<template ref="1:${handle}"/>`)])}@x`)).toBe(100);
  });

  test.each([
    ['no template', '', true],
    ['a copied key', '<foreach><value/></foreach>', true],
    [
      'a key that tells of a test',
      '<foreach><if value="data" test="matches" expression="w.*"><value/></if></foreach>',
      false,
    ],
    [
      'a key that tells of a lifted value',
      '<def parameter="s"><foreach><value/></foreach></def><foreach><value/></foreach>',
      false,
    ],
  ])('a constructed identity with %s', async (_, body, logsIn) => {
    const key = { type: 'HS_SECKEY', data: 'word', permissions: '0100' };
    const identity = `${await server.store(body ? [key, template(body)] : [key])}@x`;
    const admin = { format: 'admin', value: { handle: identity, index: 1, permissions: '111111111111' } };
    const path = `/api/handles/${await server.store([SECRET, { type: 'HS_ADMIN', data: admin }])}`;
    const headers = { authorization: `Basic ${btoa(`${encodeURIComponent(`1:${identity}`)}:word`)}` };
    const { status, text } = await request(server.httpPort, 'GET', path, { secure: true, headers });
    expect([status, text.includes('hidden')]).toEqual([logsIn ? 200 : 401, logsIn]);
  });
});

describe('limits', () => {
  const doubling = '<def parameter="extension"><value data="${extension}${extension}"/></def>';

  test.each([
    ['nested more than 100 deep', `${'<if>'.repeat(200)}${'</if>'.repeat(200)}`],
    ['more than 4,000,000 characters', doubling.repeat(40)],
    ['a record of more than', doubling.repeat(18) + emit('$0')],
    ['more than 2048 values', emit('').repeat(2049)],
    ['more than 50,000 elements', `<foreach>${'<x/>'.repeat(30_000)}</foreach>`],
    ['steps for one match', `${doubling.repeat(16)}<if test="matches" expression="(x{900})*"/>`],
    ['it uses look-ahead', '<if test="matches" expression="(?!a).*"/>'],
  ])('"%s" is a logged error', async (reason, body) => {
    expect(await resolve(`${await server.store([linkTo('a'), template(body)])}@x`)).toBe(2);
    await server.logged(reason);
  });

  test('an expression that would backtrack for ever is answered', async () => {
    const handle = await server.store([template(`<if test="matches" expression="(a+)+"/><else>${emit('no')}</else>`)]);
    expect(await resolve(`${handle}@${'a'.repeat(1500)}!`)).toEqual(['no']);
  });

  test('ten references are followed, and no more', async () => {
    const library = await server.store([template(emit('a'))]);
    const referring = async (count) =>
      `${await server.store([namespace(`<template ref="1:${library}"/>`.repeat(count))])}@x`;
    expect(await resolve(await referring(10))).toHaveLength(10);
    expect(await resolve(await referring(11))).toBe(100);
  });
});
