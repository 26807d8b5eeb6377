import { setTimeout as sleep } from 'node:timers/promises';
import { Flag, makeValue } from '@hdl/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { until } from '../support/hdl.ts';
import { lookUp } from '../support/scripted-server.ts';
import { launchServer, makeServer } from '../support/servers.ts';
import { ask, encode, openSession } from '../support/wire.ts';

const WRITERS = 8;
const INDEXES = [1, 2, 3, 4];
/** Each value spans database pages and names its version, so that a mixture would show. */
const valuesOf = (version) => INDEXES.map((index) => makeValue(index, 'DATA', `${version} `.padEnd(3000, `${index}`)));

test('SIGKILL under concurrent writers loses no acknowledged write and leaves no partial record', async () => {
  const { dir, port, admin } = await makeServer();
  const acknowledged = new Map();
  const attempted = new Map();
  let writes = 0;

  async function write(session, writer) {
    for (;;) {
      const version = ++writes;
      // Half of the writes make a new handle, and half replace the writer's own.
      const handle = version % 2 ? `12345/new-${version}` : `12345/own-${writer}`;
      attempted.set(handle, [...(attempted.get(handle) ?? []), version]);
      const answer = await session
        .ask({ kind: 'create', handle, values: valuesOf(version) }, { flags: Flag.overwrite })
        .catch(() => {});
      if (!answer) return;
      expect(answer.code).toBe(1);
      acknowledged.set(handle, version);
    }
  }

  for (const delay of fc.sample(fc.nat(150), 8)) {
    const server = await launchServer(dir);
    const before = acknowledged.size;
    const sessions = await Promise.all(Array.from({ length: WRITERS }, () => openSession(port, admin)));
    const writers = sessions.map(write);
    await until(() => acknowledged.size > before + 20, 'writes to be under way');
    await sleep(delay);
    await server.stop('SIGKILL');
    await Promise.all(writers);
  }

  await launchServer(dir);
  for (const [handle, versions] of attempted) {
    const { code, reply } = await ask(port, encode(lookUp(handle)));
    if (code === 100 && !acknowledged.has(handle)) continue;
    expect(code, handle).toBe(1);
    const stored = Number.parseInt(reply.values[0].data.toString(), 10);
    expect(versions).toContain(stored);
    expect(stored).toBeGreaterThanOrEqual(acknowledged.get(handle) ?? 0);
    expect(reply.values.map(({ data }) => data.toString())).toEqual(
      valuesOf(stored).map(({ data }) => data.toString()),
    );
  }
});
