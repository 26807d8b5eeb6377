import { join } from 'node:path';
import { makeValue } from '@hdl/core';
import { beforeAll, describe, expect, test } from 'vitest';
import { recordsOf, testResumeAfterKills, testRewriteAndReverse, testSampleBatches } from '../support/batch.ts';
import { hdl, scratchFolder } from '../support/hdl.ts';
import { hasPeer, makePeerServer, peerTool, startPeerServer } from '../support/peer.ts';

describe.skipIf(!hasPeer)('against a Handle.Net server', () => {
  let server;
  beforeAll(async () => {
    server = await makePeerServer();
    await startPeerServer(server.dir);
  });

  testSampleBatches(() => server);
  testRewriteAndReverse(() => server);
  testResumeAfterKills(() => server, 150);

  test("Handle.Net's own genericbatch runs the file that reverses a rewrite", async () => {
    const records = await recordsOf(server);
    const values = [
      makeValue(1, 'URL', 'https://c.example/1'),
      makeValue(2, '10320/loc', '<locations>\n<location href="https://c.example/2"/>\n</locations>'),
    ];
    await records.create('12345/back', ...values);
    const undo = join(scratchFolder(), 'undo.batch');
    const move = ['--from', 'https://c.example', '--to', 'https://d.example', '--undo-file', undo, '--yes'];
    expect((await hdl(['rewrite-urls', '12345', ...move, ...server.asAdmin])).stderr).toContain('Changed 2 URLs');
    expect((await peerTool(server.dir, ['genericbatch', undo])).stdout).toContain('Entries: 1/1');
    expect(await records.read('12345/back')).toEqual(values);
  });
});
