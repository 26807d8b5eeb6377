// The costliest records, names and bodies that the limits let in, and every way to send them or ask for them.
import { getDiffieHellman } from 'node:crypto';
import * as core from '@hdl/core';
// biome-ignore lint/style/noRestrictedImports: it lists the routes.
import { OPENAPI_DOCUMENT } from '../../packages/server/src/http/openapi/document.ts';
import { request } from './http.ts';
import { adminValue, urlValue } from './values.ts';
import { askAs, sessionSetup } from './wire.ts';

const { makeValue } = core;
const ROOM = 250_000;
const times = (count, make) => Array.from({ length: count }, (_, n) => make(n));
/** As many parts as fit in one value. */
const filled = (part, room = ROOM) => times(Math.floor(room / part(99_999).length), part).join('');
const locations = (inside, attributes = '') => [
  makeValue(1, '10320/loc', `<locations${attributes}>${inside}</locations>`),
];
const template = (inside) => [
  urlValue('https://example.org/'),
  makeValue(2, 'HS_NAMESPACE', `<namespace><template>${inside}</template></namespace>`),
];
const matching = (expression) => `<if value="extension" test="matches" expression="${expression}"><value/></if>`;
const references = times(25_000, (index) => ({ index, handle: 'a' }));
const server = { id: 1, address: '127.0.0.1', publicKey: Buffer.alloc(0), interfaces: [] };

export const RECORDS = {
  'many values': () => times(2048, (n) => makeValue(n + 1, `TYPE.${n}`, 'é<'.repeat(25))),
  'many links': () => times(2048, (n) => makeValue(n + 1, 'URL', `https://example.org/${'é'.repeat(30)}${n}`)),
  'one long link': () => [urlValue(`https://example.org/${'é "<'.repeat(ROOM / 5)}`)],
  'binary data': () => [makeValue(1, 'DATA', Buffer.alloc(ROOM, 0xfe))],
  'a long type': () => [makeValue(1, 'a.'.repeat(ROOM / 2), 'x')],
  'many references': () => [urlValue('https://example.org/', { references })],
  'a large group': () => [makeValue(1, 'HS_VLIST', core.encodeGroup(references))],
  'many admins': () => times(2048, (n) => adminValue({ handle: `12345/group${n}`, index: 1 }, undefined, n + 1)),
  'many keys': ({ admin }) => times(64, (n) => ({ ...admin.publicKeyValue, index: n + 1 })),
  'a large site': ({ site }) => [
    makeValue(1, 'HS_SITE', core.encodeSite({ ...site, servers: times(8000, () => server) })),
  ],
  'many locations': () => locations(filled((n) => `<location href="https://a/${n}" weight="1" country="de"/>`)),
  'many address ranges': () =>
    locations(`<location href="https://a/" addresses="${filled((n) => `10.${n >> 8}.${n & 255}.0/24,`)}"/>`),
  'locations with addresses': () =>
    locations(filled((n) => `<location href="https://a/${n}" addresses="10.0.0.0/8,::1/64"/>`)),
  'many location values': () =>
    times(2048, (n) => makeValue(n + 1, '10320/loc', `<locations><location href="https://a/${n}"/></locations>`)),
  'many elements': () => locations(filled(() => '<a/>')),
  'many attributes': () => locations(`<location href="https://a/"${filled((n) => ` a${n}=""`)}/>`),
  'many includes': () => locations(filled((n) => `<include>12345/included@${n}</include>`)),
  'many choices': () =>
    locations(
      times(2000, (n) => `<location href="https://a/${n}"/>`).join(''),
      ` chooseby="${filled(() => 'locatt,', 150_000)}"`,
    ),
  'many headers': () => [
    urlValue('https://a/'),
    makeValue(
      2,
      '10320/HEADERS',
      filled((n) => `X-${n}: a\n`),
    ),
  ],
  'nested loops': () => template(`${'<foreach>'.repeat(40)}<value/>${'</foreach>'.repeat(40)}`),
  'many expressions': () => template(filled((n) => matching(`(a{1,30}){1,30}${n}`))),
  'many slow matches': () => template(matching('(?:(a?)(a*)){100}b?').repeat(100)),
  'many groups': () => template(matching('(a?)'.repeat(100)).repeat(100)),
  'a slow expression': () => template(matching('(.*a){12}b')),
  'many placeholders': () => template(`<value type="URL" data="${filled(() => `\${base}`)}"/>`),
};

/** What "many includes" names. */
export const INCLUDED = template(`<foreach>${'<x/>'.repeat(15_000)}</foreach><value type="URL" data="a"/>`);

export const NAMES = {
  'derived prefixes': `12345${'.1'.repeat(4000)}/a`,
  slashes: `12345${'/'.repeat(8000)}`,
  delimiters: `12345/${'@'.repeat(8000)}`,
  'a message of dots': `${'1.'.repeat(120_000)}/a`,
};

const MB = 1 << 20;
export const BODIES = {
  'nested lists': ['application/json', '['.repeat(2 * MB)],
  'nested lists that are let in': ['application/json', `${'['.repeat(99_000)}${']'.repeat(99_000)}`],
  'many keys': ['application/json', `{${times(99_000, (n) => `"key${n}":0`)}}`],
  'many values': ['application/json', JSON.stringify(times(30_000, (index) => ({ index, type: 'A', data: '' })))],
  'long texts': [
    'application/json',
    JSON.stringify({ id: '1.'.repeat(MB / 4), author: 'é'.repeat(MB / 4), type: '.'.repeat(MB / 2) }),
  ],
  'many fields': ['application/x-www-form-urlencoded', 'type=a&'.repeat(MB / 4)],
  'many escapes': ['application/x-www-form-urlencoded', `type=${'%C3%A9+'.repeat(MB / 4)}`],
};

/** Every route that takes this name. */
export const routesFor = (name) =>
  Object.entries(OPENAPI_DOCUMENT.paths).flatMap(([path, methods]) =>
    Object.keys(methods)
      .filter((key) => key !== 'parameters')
      .map((method) => [method.toUpperCase(), path.replace(/\{\w+\}/, name)]),
  );

/** Every operation of the protocol that names a handle, a prefix or an identity. */
export function operationsOn(handle) {
  const identity = { handle, index: 0 };
  const values = [urlValue('x')];
  const modp16 = getDiffieHellman('modp16');
  const group = { p: core.toBigInt(modp16.getPrime()), g: 2n };
  const proof = Buffer.alloc(21, 2);
  return [
    { kind: 'resolve', handle, indexes: [], types: [] },
    ...['create', 'addValues', 'modifyValues'].map((kind) => ({ kind, handle, values })),
    { kind: 'removeValues', handle, indexes: [1] },
    ...['delete', 'listHandles', 'listPrefixes', 'home', 'unhome'].map((kind) => ({ kind, handle })),
    { kind: 'verifyChallenge', handle, index: 0, nonce: proof, digest: proof, proof },
    sessionSetup(identity, { ...group, y: group.p - 5n }),
  ];
}

/** Every way to write and read one record, in an order in which each finds it. */
export function usesOf({ port, httpPort, admin, root }, handle, values) {
  const wire = (operation) => () => askAs(port, admin, { handle, ...operation }, { flags: core.Flag.overwrite });
  const link = (path) => () => request(httpPort, 'GET', path, { tls: { maxHeaderSize: MB } });
  const indexes = values.map(({ index }) => index);
  const body = JSON.stringify(values.map((value) => core.valueToJson(value)));
  const stars = encodeURIComponent('*é'.repeat(30));
  const type = encodeURIComponent(values[0].type.slice(0, 100));
  return {
    create: wire({ kind: 'create', values }),
    resolve: wire({ kind: 'resolve', indexes: [], types: [] }),
    'resolve many types': wire({ kind: 'resolve', indexes: [], types: times(20_000, (n) => `T${n}.`) }),
    'resolve many indexes': wire({ kind: 'resolve', indexes: times(60_000, (n) => 60_000 - n), types: [] }),
    'resolve an extension': wire({ kind: 'resolve', handle: `${handle}@${'a'.repeat(8000)}`, indexes: [], types: [] }),
    'resolve a short extension': wire({
      kind: 'resolve',
      handle: `${handle}@${'a'.repeat(300)}`,
      indexes: [],
      types: [],
    }),
    'sign in as it': () => askAs(port, { ...admin, handle, index: 0 }, { kind: 'delete', handle: '12345/other' }),
    'be refused': () =>
      askAs(port, { handle: '12345/stranger', index: 300, secret: Buffer.from('s') }, { kind: 'delete', handle }),
    'REST read': () => root('GET', `/api/handles/${handle}?pretty`),
    link: link(`/${handle}?${'locatt=a:b&'.repeat(50)}`),
    'values page': link(`/${handle}?noredirect`),
    'list of locations': link(`/${handle}?action=showurls`),
    search: () => root('GET', `/api/search?match=${type}%3D${stars}*&values`),
    'REST write': () =>
      root('PUT', `/api/handles/${handle}`, { body, headers: { 'content-type': 'application/json' } }),
    addValues: wire({ kind: 'addValues', values }),
    modifyValues: wire({ kind: 'modifyValues', values: values.map((value) => ({ ...value, ttl: 1 })) }),
    removeValues: wire({ kind: 'removeValues', indexes }),
    restore: () => root('POST', `/api/history/${handle}?restore=previous&withAccess`),
    history: () => root('GET', `/api/history/${handle}`),
    undo: () => root('POST', `/api/undo?author=${admin.handle}&from=2000-01-01&dryRun`),
    delete: wire({ kind: 'delete' }),
    'erase history': () => root('DELETE', `/api/history/${handle}`),
  };
}
