import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { recordsOf } from '../support/batch.ts';
import { hdl, scratchFolder } from '../support/hdl.ts';
import { lacks } from '../support/needs.js';
import { expectSameAfterRound, identityOf, makeMirror, startAndPull } from '../support/replication.ts';
import { makeServer, readLog, startServer } from '../support/servers.ts';
import { databaseWithTables, sqlKeys, useStorage } from '../support/stores.ts';
import { urlValue } from '../support/values.ts';

test.skipIf(lacks('PostgreSQL'))(
  'a primary on SQL tables is mirrored into others, and its successor takes over only its log',
  async () => {
    const primary = await useStorage(await makeServer(), sqlKeys(await databaseWithTables('PostgreSQL')));
    const successor = join(scratchFolder(), 'successor');
    cpSync(primary.dir, successor, { recursive: true, filter: (path) => !path.includes('.sqlite') });
    const running = await startServer(primary.dir);
    const records = await recordsOf(primary);
    await records.create('12345/Café', urlValue('first'));
    const mirror = await makeMirror(primary, sqlKeys(await databaseWithTables('PostgreSQL')));
    const mirrorRunning = await startAndPull(mirror);
    await expectSameAfterRound(primary, mirror);
    await mirrorRunning.stop();

    await records.create('12345/missed', urlValue('missed'));
    const migration = await hdl(['migrate', successor, ...identityOf(primary)]);
    expect(migration).toMatchObject({ status: 0, stdout: expect.stringContaining('up to transaction 4') });
    await running.stop();
    await startServer(successor);
    await (await recordsOf(primary)).send({ kind: 'delete', handle: '12345/café' });
    await startAndPull(mirror);
    await expectSameAfterRound(primary, mirror);
    expect(readLog(mirror.dir, 'error')).not.toContain('failed');
  },
);
