// Runs before every test file. Handle software contacts the public root by default, so tests get a home folder whose
// only root is a closed loopback port.
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import fc from 'fast-check';
import { afterAll } from 'vitest';

fc.configureGlobal({ seed: 2641 });

const home = mkdtempSync(join(tmpdir(), 'hdl-home-'));
const interfaces = [{ query: true, admin: true, protocol: 'TCP', port: 1 }];
const site = { primarySite: true, servers: [{ serverId: 1, address: '127.0.0.1', interfaces }] };
const root = { handle: '0.NA/0.NA', values: [{ index: 1, type: 'HS_SITE', data: { format: 'site', value: site } }] };
const handles = { '0.NA/0.NA': root, '0.0/0.0': { handle: '0.0/0.0', values: [] } };
mkdirSync(join(home, '.handle'));
writeFileSync(join(home, '.handle/config.dct'), '{ "auto_update_root_info" = "no" }\n');
writeFileSync(join(home, '.handle/bootstrap_handles'), JSON.stringify({ lastUpdate: Date.now(), handles }));

process.env.HOME = home;
process.env.USERPROFILE = home;
for (const name of Object.keys(process.env)) {
  if (name.startsWith('HDL_') && !name.startsWith('HDL_TEST_')) delete process.env[name];
}

afterAll(() => rmSync(home, { recursive: true, force: true }));
