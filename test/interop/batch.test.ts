import { beforeAll, describe } from 'vitest';
import { testResumeAfterKills, testRewriteAndReverse, testSampleBatches } from '../support/batch.ts';
import { hasPeer, makePeerServer, startPeerServer } from '../support/peer.ts';

describe.skipIf(!hasPeer)('against a Handle.Net server', () => {
  let server;
  beforeAll(async () => {
    server = await makePeerServer();
    await startPeerServer(server.dir);
  });

  testSampleBatches(() => server);
  testRewriteAndReverse(() => server);
  testResumeAfterKills(() => server, 150);
});
