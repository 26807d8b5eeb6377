import { once } from 'node:events';
import { createServer } from 'node:net';

// Each worker walks a block of its own, so no port is given out again before its server has bound it. The blocks lie
// below the range that the system gives to outgoing connections. Block 0 is for scripts, and for what all workers share.
const PORTS_PER_WORKER = 600;
const firstPort = 10_000 + (Number(process.env.VITEST_POOL_ID ?? 0) % 36) * PORTS_PER_WORKER;
let nextPort = Math.floor(Math.random() * PORTS_PER_WORKER);

export async function freePorts(count) {
  const ports = [];
  while (ports.length < count) {
    const port = firstPort + (nextPort++ % PORTS_PER_WORKER);
    const probe = createServer().listen(port, '127.0.0.1');
    if (await once(probe, 'listening').catch(() => false)) ports.push(port);
    await new Promise((closed) => probe.close(closed));
  }
  return ports;
}
