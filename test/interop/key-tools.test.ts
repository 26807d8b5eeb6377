import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { fixture, hdl } from '../support/hdl.ts';
import { hasPeer, peerTool } from '../support/peer.ts';
import { makeServer } from '../support/servers.ts';

describe.skipIf(!hasPeer)('Handle.Net opens a key that we encrypted', () => {
  const clear = fixture('samples/conversions/rsa-private.bin');

  test.each(['pem', 'handle'])('in %s form', async (format) => {
    const { dir } = await makeServer();
    const [encrypted, opened] = [join(dir, 'encrypted'), join(dir, 'opened')];
    await hdl(['convert-key', clear, '-format', format, '-crypt', '-passout', 'correct horse', '-o', encrypted]);
    await peerTool(dir, ['convert-key', encrypted, '-passin', 'correct horse', '-format', 'handle', '-o', opened]);
    expect(readFileSync(encrypted)).not.toEqual(readFileSync(clear));
    expect(readFileSync(opened)).toEqual(readFileSync(clear));
  });
});
