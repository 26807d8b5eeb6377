import { generateKeyPairSync } from 'node:crypto';
import { once } from 'node:events';
import { readFileSync, writeFileSync } from 'node:fs';
import { createServer } from 'node:https';
import { join } from 'node:path';
import { encodePrivateKeyFile } from '@hdl/core/node';
import { selfSignedCertificate } from '@hdl/core/node/certificates';
import { beforeAll, describe, expect, test } from 'vitest';
import { atEnd, hdl } from '../support/hdl.ts';
import { restHelpers, restServer } from '../support/rest.ts';
import { makeServer, startServer } from '../support/servers.ts';
import { urlJson } from '../support/values.ts';

let server, user;

beforeAll(async () => {
  server = await restServer();
  user = await server.makeUser();
  await server.root('POST', '/api/prefixes/123456');
  await server.put('12345/a', [urlJson('https://repo.example/a'), { index: 3, type: 'CHECKSUM', data: 'abc' }]);
  await server.put('12345/b', [urlJson('https://repo.example/b'), urlJson('https://repo.example/b_100%', 2)]);
  await server.put('123456/c', [urlJson('https://repo.example/c')]);
});

describe('hdl search', () => {
  const anotherCertificate = async () => {
    const { privateKey } = generateKeyPairSync('rsa', { modulusLength: 2048 });
    return {
      privateKey,
      cert: await selfSignedCertificate(privateKey),
      key: privateKey.export({ type: 'pkcs8', format: 'pem' }),
    };
  };

  test('prints one handle per line, or JSON', async () => {
    expect(await hdl(['search', 'URL=*repo*', '--prefix', '12345', ...user.flags])).toMatchObject({
      status: 0,
      stdout: '12345/a\n12345/b\n',
      stderr: '',
    });
    const { handles, summary } = JSON.parse(
      (await hdl(['search', 'URL=*repo*', 'CHECKSUM=abc', '--json', ...server.asAdmin])).stdout,
    );
    expect([handles[0].handle, summary.count]).toEqual(['12345/a', 1]);
  });

  test('fails on a condition that is none, without an identity, and with a wrong key', async () => {
    expect((await hdl(['search', 'repo', ...user.flags])).status).toBe(2);
    expect((await hdl(['search', 'URL=*', '--site', server.dir])).status).toBe(2);
    const wrongKey = await hdl([
      'search',
      'URL=*',
      '--site',
      server.dir,
      '--id',
      user.id,
      '--key',
      join(server.dir, 'admpriv.bin'),
    ]);
    expect(wrongKey).toMatchObject({ status: 1, stderr: expect.stringContaining('does not match') });
  });

  test("trusts a certificate with another key if the site's key vouches for it", async () => {
    const other = await makeServer();
    const { cert, privateKey } = await anotherCertificate();
    writeFileSync(join(other.dir, 'serverCertificate.pem'), cert);
    writeFileSync(join(other.dir, 'serverCertificatePrivateKey.bin'), await encodePrivateKeyFile(privateKey));
    await startServer(other.dir);
    await (await restHelpers(other)).put('12345/x', [urlJson('here')]);
    expect((await hdl(['search', 'URL=here', ...other.asAdmin])).stdout).toBe('12345/x\n');
  });

  test('sends no login to another server, even one that relays to the right one', async () => {
    const asked = [];
    const relay = createServer(await anotherCertificate(), async (request, response) => {
      asked.push(request.url.split('?')[0]);
      response.end((await server.anonymous(request.method, request.url)).text);
    }).listen(0, '127.0.0.1');
    await once(relay, 'listening');
    atEnd(() => relay.close());
    const site = JSON.parse(readFileSync(join(server.dir, 'siteinfo.json'), 'utf8'));
    site.servers[0].interfaces = [{ query: true, admin: true, protocol: 'HTTP', port: relay.address().port }];
    const siteFile = join(server.dir, 'relay.json');
    writeFileSync(siteFile, JSON.stringify(site));
    const { status, stderr } = await hdl(['search', 'URL=*', ...user.flags.with(1, siteFile)]);
    expect([status, asked]).toEqual([1, ['/api/certificate']]);
    expect(stderr).toContain('is not the server of the site record');
  });
});
