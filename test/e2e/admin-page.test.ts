import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, describe, expect, test } from 'vitest';
import { editConfig, hdl, scratchFolder } from '../support/hdl.ts';
import { request } from '../support/http.ts';
import { restServer } from '../support/rest.ts';
import { launchServer, makeServer } from '../support/servers.ts';
import { urlJson } from '../support/values.ts';

let server;
beforeAll(async () => {
  server = await restServer({ start: launchServer });
});

describe('the page', () => {
  test('comes under a strict policy, compressed on request, and is not sent twice', async () => {
    const { status, headers, bytes } = await server.anonymous('GET', '/admin/');
    expect(status).toBe(200);
    expect(headers['content-security-policy']).toMatch(
      /^default-src 'none'; script-src 'sha256-[^' ]+'; .*frame-ancestors 'none'/,
    );
    const zipped = await server.anonymous('GET', '/admin/', { headers: { 'accept-encoding': 'gzip' } });
    expect(zipped.bytes.length).toBeLessThan(bytes.length / 2);
    expect((await server.anonymous('GET', '/admin/', { headers: { 'if-none-match': headers.etag } })).status).toBe(304);
  });

  test('is for HTTPS and GET only, and shadows no handle', async () => {
    const plain = (headers) => request(server.httpPort, 'GET', '/admin', { headers });
    expect((await plain({})).headers.location).toBe(`https://127.0.0.1:${server.httpPort}/admin/`);
    expect((await plain({ host: 'a.example/@b.example' })).status).toBe(403);
    expect((await plain({ 'x-forwarded-proto': 'https' })).status).toBe(403);
    expect((await server.anonymous('GET', '/admin')).headers.location).toBe('admin/');
    expect((await server.anonymous('POST', '/admin/')).status).toBe(405);
    await server.root('POST', '/api/prefixes/admin');
    await server.put('admin/index.html', [urlJson('https://example.org/x')]);
    expect((await server.anonymous('GET', '/admin/index.html')).headers.location).toBe('https://example.org/x');
  });

  test('redirects to redirect_port', async () => {
    const { dir, httpPort } = await makeServer();
    editConfig(dir, (config) => Object.assign(config.hdl_http_config, { redirect_port: '8443' }));
    const running = await launchServer(dir);
    expect((await request(httpPort, 'GET', '/admin/')).headers.location).toBe('https://127.0.0.1:8443/admin/');
    await running.stop();
  });
});

describe('admintool and qresolverGUI', () => {
  test('print the address', async () => {
    const address = `https://127.0.0.1:${server.httpPort}/admin/#/`;
    expect(await hdl(['admintool'], { cwd: server.dir })).toMatchObject({ status: 0, stdout: `${address}\n` });
    const { stdout } = await hdl(['qresolverGUI', 'hdl:12345/a&b', '--site', `127.0.0.1:${server.port}`]);
    expect(stdout).toBe(`${address}handle?handle=12345%2Fa%26b\n`);
  });

  test('say what is missing', async () => {
    const folder = scratchFolder();
    expect(await hdl(['qresolverGUI'], { cwd: folder })).toMatchObject({
      status: 2,
      stderr: expect.stringContaining('--site'),
    });
    writeFileSync(join(folder, 'siteinfo.json'), '{"servers":[{"address":"127.0.0.1"}]}');
    expect(await hdl(['admintool', '--site', folder])).toMatchObject({
      status: 1,
      stderr: expect.stringContaining('HTTP interface'),
    });
  });
});
