// Compiles the optional UDP addon where that is possible. Without it the server uses Node's own sockets.
import { spawnSync } from 'node:child_process';
import { realpathSync } from 'node:fs';
import { join } from 'node:path';

if (process.platform === 'linux') {
  const headers = join(realpathSync(process.execPath), '../../include/node');
  const output = `dist/udp-batch-linux-${process.arch}.node`;
  const options = ['-O2', '-s', '-shared', '-fPIC', `-I${headers}`, '-o', output];
  const { status } = spawnSync(process.env.CC || 'cc', [...options, 'packages/server/native/udp-batch.c']);
  if (status !== 0) console.error("The optional UDP addon was not built: it needs a C compiler and Node's headers.");
}
