import { mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';

/**
 * Handle software contacts the public root by default. This makes the folder a home whose only root is a closed loopback
 * port, and gives the variables that lead there.
 */
export function makeRootlessHome(home) {
  const interfaces = [{ query: true, admin: true, protocol: 'TCP', port: 1 }];
  const site = { primarySite: true, servers: [{ serverId: 1, address: '127.0.0.1', interfaces }] };
  const root = { handle: '0.NA/0.NA', values: [{ index: 1, type: 'HS_SITE', data: { format: 'site', value: site } }] };
  const handles = { '0.NA/0.NA': root, '0.0/0.0': { handle: '0.0/0.0', values: [] } };
  mkdirSync(join(home, '.handle'));
  writeFileSync(join(home, '.handle/config.dct'), '{ "auto_update_root_info" = "no" }\n');
  writeFileSync(join(home, '.handle/bootstrap_handles'), JSON.stringify({ lastUpdate: Date.now(), handles }));
  return { HOME: home, USERPROFILE: home };
}
