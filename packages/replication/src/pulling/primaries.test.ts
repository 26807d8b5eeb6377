import { expect, test } from 'vitest';
import {
  conditionOf,
  dumpInto,
  expectSameAfterRound,
  makeGroup,
  makeMirror,
  setLinks,
  startAndPull,
} from '../../../../test/support/replication.ts';
import { steppingClock } from '../../../../test/support/servers.ts';
import { urlValue } from '../../../../test/support/values.ts';

test('the last writer wins, a deletion stays, one source can relay all, and a dump undoes no change', async () => {
  const clock = steppingClock();
  const servers = await makeGroup(2, (server) => startAndPull(server, { clock }));
  const [a, b] = servers;
  await a.records.create('12345/deleted', urlValue('first'));
  await expectSameAfterRound(a, b);
  const mirror = await makeMirror(a, {
    replication_site_handle_value: '1:12345/SITES',
    replication_pull_other_transactions: 'yes',
  });
  await startAndPull(mirror);
  expect(conditionOf(mirror).sources).toMatchObject([{ lastCompleteAt: expect.any(String) }]);

  setLinks(servers, false);
  await b.records.create('12345/BOTH', urlValue('earlier'));
  await b.records.send({ kind: 'modifyValues', handle: '12345/deleted', values: [urlValue('earlier')] });
  await a.records.create('12345/both', urlValue('later'));
  await a.records.send({ kind: 'delete', handle: '12345/deleted' });
  await b.records.create('12345/unpulled', urlValue('unpulled'));

  await b.running.stop();
  setLinks([a], true);
  await expect(dumpInto(b)).rejects.toThrow('has not pulled');
  await startAndPull(b, { clock });
  setLinks(servers, true);
  await expectSameAfterRound(a, b, mirror);
  expect(await b.records.read('12345/both')).toEqual([urlValue('later')]);
  expect(await b.records.read('12345/deleted')).toBeNull();
  expect(await a.records.read('12345/unpulled')).toEqual([urlValue('unpulled')]);
});
