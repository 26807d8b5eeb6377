import { join } from 'node:path';
import { readPrivateKeyFile } from '@hdl/core/node';
import { describe, expect, test } from 'vitest';
import { freePorts, hdl, scratchFolder } from '../support/hdl.ts';
import { request } from '../support/http.ts';
import { hasPeer, launchPeerTool } from '../support/peer.ts';
import { untilReady } from '../support/servers.ts';

describe.skipIf(!hasPeer)('Handle.Net starts on what setup-server writes', () => {
  test.each([
    { kind: 'an independent service', flags: () => ['--independent'], code: 100 },
    { kind: 'a primary with an encrypted key', flags: () => ['--no-udp'], passphrase: 'hush', code: 100 },
    { kind: 'a caching server', flags: () => ['--caching'] },
    { kind: 'a mirror', flags: (source) => ['--mirror', '--independent', '--source', source], code: 301 },
  ])('$kind', { timeout: 180_000 }, async ({ flags, passphrase = '', code }) => {
    const [dir, source] = [join(scratchFolder(), 'svr'), join(scratchFolder(), 'source')];
    const [port, httpPort, ...closed] = await freePorts(4);
    await hdl(['setup-server', source, '--yes', '--independent', '--port', closed[0], '--http-port', closed[1]]);
    const place = ['--prefix', '12345', '--address', '127.0.0.1', '--port', port, '--http-port', httpPort];
    const args = ['setup-server', dir, '--yes', ...place, ...flags(join(source, 'siteinfo.json'))];
    expect(await hdl(args, { env: { HDL_PASSPHRASE: passphrase } })).toMatchObject({ status: 0 });

    const peer = await untilReady(dir, () => launchPeerTool(dir, ['server', dir], { input: `${passphrase}\n` }));
    const key = await readPrivateKeyFile(join(dir, 'privkey.bin'), async () => Buffer.from(passphrase));
    const site = await request(httpPort, 'GET', '/api/site');
    expect(site.json.site.servers[0].publicKey.value.n).toBe(key.export({ format: 'jwk' }).n);
    if (code) expect((await request(httpPort, 'GET', '/api/handles/12345/none')).json.responseCode).toBe(code);
    await peer.stop();
  });
});
