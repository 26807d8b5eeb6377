import { describe, expect, test } from 'vitest';
import { hdl } from '../support/hdl.ts';
import { hasPeer, makePeerServer, startPeerServer } from '../support/peer.ts';

describe.skipIf(!hasPeer)('testtool', () => {
  test('passes a running Handle.Net server, and says that its store is not migrated', {
    timeout: 180_000,
  }, async () => {
    const { dir } = await makePeerServer();
    const peer = await startPeerServer(dir);
    const { status, stdout } = await hdl(['testtool', 'all', dir, '--timeout', 20_000]);
    expect(stdout).toMatch(/(\*\*\*PASS\*\*\*.*){3}hdl migrate.*Homed here: 0.NA\/12345.*OK +Delete/s);
    expect(status, stdout).toBe(0);
    await peer.stop();
  });
});
