import { readFileSync, statSync } from 'node:fs';
import { beforeAll, describe, expect, test } from 'vitest';
import { manyCreates, recordsOf, resultLines, scratchFile, testResumeAfterKills } from '../support/batch.ts';
import { hdl, launchHdl, until } from '../support/hdl.ts';
import { launchServer, runningServer } from '../support/servers.ts';

describe('--resume', () => {
  let server;
  beforeAll(async () => {
    server = await runningServer({ start: launchServer });
  });

  testResumeAfterKills(() => server, 600);

  test('goes on after the server has died in mid-batch', async () => {
    const doomed = await runningServer({ start: launchServer });
    const log = scratchFile('', 'test.log');
    const command = ['genericbatch', scratchFile(manyCreates('crash', 20_000)), log, ...doomed.asAdmin, '--resume'];
    const first = launchHdl(command);
    await until(() => statSync(log).size > 1000);
    await doomed.stop('SIGKILL');
    const gone = { status: 1, stderr: expect.stringContaining('no longer answers') };
    expect(await first.ended).toMatchObject(gone);
    expect(await hdl(command)).toMatchObject(gone);

    await launchServer(doomed.dir);
    expect(await hdl(command)).toMatchObject({ status: 0 });
    expect(resultLines(readFileSync(log, 'utf8'))).toHaveLength(20_000);
    const names = await (await recordsOf(doomed)).list();
    expect(names.filter((name) => name.includes('crash'))).toHaveLength(20_000);
  });
});
