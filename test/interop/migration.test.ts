import { createHash } from 'node:crypto';
import { existsSync, readdirSync, readFileSync, symlinkSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { makeValue } from '@hdl/core';
import { describe, expect, test } from 'vitest';
import { recordsOf } from '../support/batch.ts';
import { hdl, launch, launchHdl, projectRoot, scratchFolder, until } from '../support/hdl.ts';
import { hasPeer, makePeerServer, peerTool, startPeerServer } from '../support/peer.ts';
import { contentOf, expectSameContent, identityOf, turnIntoMirror } from '../support/replication.ts';
import { launchServer, startServer } from '../support/servers.ts';
import { urlValue } from '../support/values.ts';

function commandsOfGuide() {
  const guide = readFileSync(join(projectRoot, 'docs/migration.md'), 'utf8');
  const section = /## Switching in place(.*?)\n##/s.exec(guide)[1];
  return [...section.matchAll(/```sh\n(.*?)\n *```/gs)].flatMap(([, block]) =>
    block.split('\n').map((line) => line.trim()),
  );
}

function digestOfJavaFiles(dir) {
  const digest = createHash('sha256');
  for (const folder of ['bdbje', 'txns/db']) {
    for (const name of readdirSync(join(dir, folder)).sort()) digest.update(readFileSync(join(dir, folder, name)));
  }
  return digest.digest('hex');
}

async function startWithJavaMirror() {
  const primary = await makePeerServer();
  const running = await startPeerServer(primary.dir);
  await (await recordsOf(primary)).create('12345/Secret-é', makeValue(300, 'HS_SECKEY', 'secret'));
  const mirror = turnIntoMirror(await makePeerServer(), primary);
  await peerTool(primary.dir, ['dumpfromprimary', mirror.dir]);
  return { primary, running, mirror, mirrorRunning: await startPeerServer(mirror.dir, primary.dir) };
}

describe.skipIf(!hasPeer)('moving from Handle.Net', { timeout: 400_000 }, () => {
  test("the guide's switch, under write load and with a mirror that is behind, loses nothing", async () => {
    const { primary, mirror, mirrorRunning, ...started } = await startWithJavaMirror();
    let { running } = started;
    const cwd = scratchFolder();
    symlinkSync(primary.dir, join(cwd, 'svr_1'));
    const records = await recordsOf(primary);
    const confirmed = [];
    let isWriting = true;
    const writers = ['A', 'B', 'C'].map(async (writer) => {
      for (let n = 0; isWriting; n++) {
        const handle = `12345/${writer}${n}`;
        const reply = await records.send({ kind: 'create', handle, values: [urlValue(n)] }).catch((error) => error);
        if (reply.kind === 'created') confirmed.push(handle);
        await sleep(reply.kind === 'created' ? 10 : 100);
      }
    });
    const moreWrites = (goal = confirmed.length + 50) => until(() => confirmed.length >= goal, 'more writes');
    await moreWrites();

    for (const line of commandsOfGuide()) {
      const [program, ...args] = line.replace('0.NA/12345', '12345/ADMIN').split(' ');
      if (args.includes('--follow')) {
        const following = launchHdl(args, { cwd });
        await until(() => following.output().stderr.includes('Following') || !following.running(), 'the copy');
        await moreWrites();
        expect(await following.stop('SIGINT')).toMatchObject({ status: 0 });
        process.kill(-mirrorRunning.child.pid, 'SIGSTOP');
        await moreWrites();
      } else if (program === 'hdl-server') running = await startPeerServer(join(cwd, args[0]));
      else if (args[0] === 'server') {
        const javaFiles = digestOfJavaFiles(primary.dir);
        running = await launchServer(join(cwd, args[1]));
        await moreWrites();
        expect(digestOfJavaFiles(primary.dir)).toBe(javaFiles);
      } else {
        const { status, stderr } = await (program === 'hdl'
          ? hdl(args, { cwd })
          : launch('sh', ['-c', line], { cwd }).ended);
        expect(status, `${line}\n${stderr}`).toBe(0);
        if (line.includes('delete_this_to_stop_server')) await running.ended;
      }
    }
    expect(running.output().stdout).toContain('hdl version');
    process.kill(-mirrorRunning.child.pid, 'SIGCONT');
    isWriting = false;
    await Promise.all(writers);

    const content = await contentOf(primary);
    expect(confirmed.filter((handle) => !content[handle])).toEqual([]);
    await expectSameContent(primary, mirror);
    expect(existsSync(join(mirror.dir, 'SERVER_NEEDS_REDUMP.txt'))).toBe(false);

    await Promise.all([running.stop(), mirrorRunning.stop()]);
    const back = await startPeerServer(primary.dir);
    expect((await contentOf(primary))[confirmed[0]]).toBe(content[confirmed[0]]);
    await back.stop();
  });

  test('a checkpoint has everything, its mirror carries on, and that can be migrated too', async () => {
    const { primary, running, mirror, mirrorRunning } = await startWithJavaMirror();
    expect(await (await recordsOf(primary)).send({ kind: 'backup' })).toEqual({ kind: 'done' });
    const isWritten = (name) =>
      /^(handles|nas)-/.test(name) && readFileSync(join(primary.dir, name), 'utf8').includes('DATA=END');
    await until(() => readdirSync(primary.dir).filter(isWritten).length === 2, 'the checkpoint');
    const [content, now] = [await contentOf(primary), Date.now()];
    await until(
      () => /"last_timestamp" = "(\d+)"/.exec(readFileSync(join(mirror.dir, 'txnstat.dct'), 'utf8'))?.[1] > now,
      'a poll',
    );
    await running.stop();

    const javaFiles = digestOfJavaFiles(primary.dir);
    expect(await hdl(['migrate', primary.dir, '--from-checkpoint'])).toMatchObject({ status: 0 });
    expect(digestOfJavaFiles(primary.dir)).toBe(javaFiles);
    await startServer(primary.dir);
    expect(await contentOf(primary)).toEqual(content);
    const records = await recordsOf(primary);
    await records.create('12345/after', urlValue('after'));
    await expectSameContent(primary, mirror);

    expect(await hdl(['migrate', mirror.dir, ...identityOf(primary)])).toMatchObject({ status: 0 });
    await mirrorRunning.stop();
    const position = readFileSync(join(mirror.dir, 'txnstat.dct'), 'utf8');
    await records.create('12345/last', urlValue('last'));
    await startServer(mirror.dir);
    await expectSameContent(primary, mirror);
    expect(readFileSync(join(mirror.dir, 'txnstat.dct'), 'utf8')).toBe(position);
  });
});
