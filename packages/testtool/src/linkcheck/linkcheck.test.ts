import { once } from 'node:events';
import { createServer } from 'node:http';
import { afterAll, beforeEach, describe, expect, test } from 'vitest';
import { csvRow, LinkChecker, publicAddressesAnd } from './index.ts';

describe('the address rule', () => {
  const mayConnect = publicAddressesAnd(['10.1.0.0/16']);

  test.each(
    `0.0.0.0 10.2.0.1 100.64.0.1 127.9.9.9 169.254.1.1 172.31.0.1 192.168.1.1 224.0.0.1 255.255.255.255 :: ::1 fe80::1
    fd00::1 ff02::1 ::ffff:127.0.0.1 ::ffff:a9fe:101 ::7f00:1 64:ff9b::a9fe:101 2002:7f00:1:: 2001::1 nonsense`.split(
      /\s+/,
    ),
  )('refuses %s', (address) => expect(mayConnect(address)).toBe(false));

  test.each(['10.1.2.3', '172.32.0.1', '100.128.0.1', '2a00::1', '::ffff:172.32.0.1', '64:ff9b::ac20:1'])(
    'admits %s',
    (address) => expect(mayConnect(address)).toBe(true),
  );

  test.each(['localhost', '10.0.0.0/33', ''])('takes no range %j', (range) => {
    expect(() => publicAddressesAnd([range])).toThrow('not an address or a range');
  });
});

const requests = [];
const open = { now: 0, most: 0 };
const server = createServer((request, response) => {
  requests.push({ url: request.url, time: Date.now() });
  const url = new URL(request.url, 'http://127.0.0.1');
  const name = url.pathname.slice(1);
  if (name === 'silent') return;
  if (name === 'endless') return void response.write('x');
  if (name === 'loop') return void response.writeHead(302, { location: '/loop' }).end();
  if (name === 'busy') return void response.writeHead(requests.length > 1 ? 200 : 429, { 'retry-after': '1' }).end();
  open.most = Math.max(open.most, ++open.now);
  setTimeout(() => {
    open.now--;
    response.writeHead(Number(name), { location: url.searchParams.get('to') ?? '' }).end();
  }, 5);
}).listen(0, '127.0.0.1');
await once(server, 'listening');
const { port } = server.address();
const base = `http://127.0.0.1:${port}`;
const checker = (options = {}) =>
  new LinkChecker({ mayConnect: publicAddressesAnd(['127.0.0.1']), pauseMs: 0, timeoutMs: 20_000, ...options });

beforeEach(() => void requests.splice(0));
afterAll(() => {
  server.closeAllConnections();
  server.close();
});

test.each([
  ['/200', { state: 'ok', status: 200 }],
  ['/endless', { state: 'ok' }],
  ['/404', { state: 'dead', status: 404 }],
  ['/403', { state: 'unknown' }],
  ['/301?to=/200', { state: 'moved', target: `${base}/200` }],
  ['/308?to=/302?to=/200', { state: 'moved', target: `${base}/302?to=/200` }],
  ['/302?to=/301?to=/200', { state: 'ok', target: `${base}/200` }],
  ['/301?to=/410', { state: 'dead', status: 410, target: `${base}/410` }],
  ['/301', { state: 'dead' }],
  ['/302?to=mailto:a@example.org', { state: 'skipped' }],
  ['/loop', { state: 'dead', detail: expect.stringContaining('loop') }],
])('judges %s', async (path, verdict) => {
  expect(await checker().check(base + path)).toMatchObject(verdict);
});

test('a server that never answers is dead', async () => {
  const verdict = await checker({ timeoutMs: 100 }).check(`${base}/silent`);
  expect(verdict).toEqual({ state: 'dead', detail: 'no answer in 0.1 s' });
});

test.each(['127.0.0.1', 'localhost', '0x7f.1', '2130706433', '[::ffff:127.0.0.1]'])(
  'does not connect to %s unless it is allowed',
  async (host) => {
    const verdict = await checker({ mayConnect: publicAddressesAnd([]) }).check(`http://${host}:${port}/200`);
    expect(verdict.state).toBe('refused');
    expect(requests).toEqual([]);
  },
);

test.each(['127.0.0.1', 'localhost'])('judges the address again at a redirect to %s', async (host) => {
  const target = `http://${host}:${port}/200`;
  const verdict = await checker({ mayConnect: () => requests.length === 0 }).check(`${base}/302?to=${target}`);
  expect(verdict).toMatchObject({ state: 'refused', target });
  expect(requests).toHaveLength(1);
});

test('a host gets one request at a time, a pause after each, and each URL once', async () => {
  const polite = checker({ pauseMs: 50 });
  await Promise.all([1, 2, 3, 1, 2].map((n) => polite.check(`${base}/200?${n}`)));
  expect(requests.map(({ url }) => url)).toEqual(['/200?1', '/200?2', '/200?3']);
  expect(open.most).toBe(1);
  expect(requests[2].time - requests[0].time).toBeGreaterThanOrEqual(100);
});

test('waits as long as a busy server asks, and tries again', async () => {
  expect(await checker().check(`${base}/busy`)).toMatchObject({ state: 'ok' });
  expect(requests[1].time - requests[0].time).toBeGreaterThanOrEqual(990);
});

test('CSV cells stay text in a spreadsheet', () => {
  expect(csvRow(['=1+1', ' @a', 'a;=b', 'say "hi"', 'a-b'])).toBe(`'=1+1,' @a,"a;=b","say ""hi""",a-b`);
});
