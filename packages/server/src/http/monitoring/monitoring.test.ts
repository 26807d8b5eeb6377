import { rmSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { request } from '../../../../../test/support/http.ts';
import { makeMirror, startAndPull } from '../../../../../test/support/replication.ts';
import { outcome, restHelpers, restServer } from '../../../../../test/support/rest.ts';
import { makeServer, startServer, steppingClock } from '../../../../../test/support/servers.ts';

const figure = (text, series) =>
  Number(
    text
      .split('\n')
      .find((line) => line.startsWith(`${series} `))
      ?.split(' ')
      .at(-1),
  );

test('by default anyone sees the health, nobody the metrics, and neither hides a handle', async () => {
  const server = await restServer({ prefix: 'health' });
  expect((await request(server.httpPort, 'GET', '/api/health')).json).toEqual({
    responseCode: 1,
    status: 'ok',
    checks: { storage: 'ok' },
  });
  expect(outcome(await server.root('GET', '/api/metrics'))).toEqual([404, 4]);
  expect(outcome(await server.root('DELETE', '/api/health'))).toEqual([405, 4]);
  expect((await request(server.httpPort, 'GET', '/health/ADMIN')).status).toBe(200);
});

test('metrics count requests, are restricted, and show a failing store as the health route does', async () => {
  const http_config = {
    enable_metrics: 'yes',
    metrics_addresses: ['192.0.2.0/24'],
    remote_address_header: 'X-Forwarded-For',
    remote_address_internal_proxies: ['127.0.0.1'],
  };
  const server = await restServer({ serverConfig: { http_config } });
  const scrape = (from) => request(server.httpPort, 'GET', '/api/metrics', { headers: { 'x-forwarded-for': from } });
  expect(outcome(await server.anonymous('GET', '/api/metrics'))).toEqual([401, 402]);
  expect(outcome(await (await server.makeUser()).send('GET', '/api/metrics'))).toEqual([403, 400]);
  expect((await scrape('192.0.2.1, 198.51.100.1')).status).toBe(403);

  for (const path of ['/12345/none', '/12345/none', '/api/handles/12345/ADMIN'])
    await request(server.httpPort, 'GET', path);
  const { text } = await server.root('GET', '/api/metrics');
  expect(figure(text, 'hdl_requests_total{interface="proxy",operation="resolve",response_code="100"}')).toBe(2);
  expect(figure(text, 'hdl_requests_total{interface="rest",operation="resolve",response_code="1"}')).toBe(1);
  expect(figure(text, 'hdl_request_duration_seconds_count{interface="proxy"}')).toBe(2);
  expect([figure(text, 'hdl_storage_handles'), figure(text, 'hdl_storage_up')]).toEqual([2, 1]);

  rmSync(join(server.dir, 'handles.sqlite'));
  const health = await request(server.httpPort, 'GET', '/api/health');
  expect([health.status, health.json.checks.storage]).toEqual([503, 'failing']);
  expect(figure((await scrape('192.0.2.1')).text, 'hdl_storage_up')).toBe(0);
});

test('an address that the client may have made up does not open the metrics', async () => {
  const http_config = {
    enable_metrics: 'yes',
    metrics_addresses: '192.0.2.1',
    remote_address_header: 'X-Forwarded-For',
  };
  const { httpPort } = await restServer({ serverConfig: { http_config } });
  expect((await request(httpPort, 'GET', '/api/metrics', { headers: { 'x-forwarded-for': '192.0.2.1' } })).status).toBe(
    403,
  );
});

test('a mirror is red until it has a copy, and then reports its lag and refuses an undo', async () => {
  const primary = await makeServer();
  const mirror = await makeMirror(primary, { http_config: { enable_metrics: 'yes', metrics_addresses: '127.0.0.1' } });
  const clock = steppingClock();
  await startAndPull(mirror, { clock });
  const get = (path) => request(mirror.httpPort, 'GET', path);
  const before = await get('/api/health');
  expect([before.status, before.json.checks]).toEqual([503, { storage: 'ok', replication: 'stale' }]);
  await startServer(primary.dir);
  await mirror.replication.pullNow();
  clock.advance(7000);
  expect((await get('/api/health')).status).toBe(200);
  expect((await get('/api/metrics')).text).toMatch(/^hdl_replication_lag_seconds\{source=".*"\} 7$/m);
  const { root } = await restHelpers(mirror);
  expect(outcome(await root('POST', '/api/undo?author=replication&from=2020-01-01'))).toEqual([400, 301]);
});
