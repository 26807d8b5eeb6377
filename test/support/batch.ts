// Batch tests that hold for any server: ours, and Handle.Net.
import { readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { DEFAULT_FLAGS, loadSite } from '@hdl/client';
import { Flag, makeValue, sortedByIndex, valueFromJson } from '@hdl/core';
import { expect, test } from 'vitest';
import { fixture, hdl, launchHdl, scratchFolder, until } from './hdl.ts';
import { resolverFor } from './private-root.ts';
import { all } from './stores.ts';

export const ADMIN_LINE = '100 HS_ADMIN 86400 1110 ADMIN 300:111111111111:12345/ADMIN';
export const createBlock = (handle, url = 'https://example.org/') =>
  `CREATE ${handle}\n${ADMIN_LINE}\n1 URL 86400 1110 UTF8 ${url}\n\n`;
export const resultLines = (log) => log.split('\n').filter((line) => line.startsWith('==>'));

export function scratchFile(content, name = 'test.batch') {
  const path = join(scratchFolder(), name);
  writeFileSync(path, content);
  return path;
}

/** Reads and writes records as the server's administrator. */
export async function recordsOf(server) {
  const resolver = resolverFor({ sites: [await loadSite(server.dir)] });
  const send = (request) =>
    resolver.send(request, {
      credentials: server.admin,
      flags: (DEFAULT_FLAGS & ~Flag.publicOnly) | Flag.authoritative,
    });
  return {
    send,
    list: () => all(resolver.list({ kind: 'listHandles', handle: '0.NA/12345' }, { credentials: server.admin })),
    async create(handle, ...values) {
      expect(await send({ kind: 'create', handle, values })).toMatchObject({ kind: 'created' });
    },
    /** In index order and without timestamps, or null. */
    async read(handle) {
      const reply = await send({ kind: 'resolve', handle, indexes: [], types: [] });
      return reply.code === 100 ? null : sortedByIndex(reply.values).map((value) => ({ ...value, timestamp: 0 }));
    },
  };
}

function outcomeOf(line) {
  const [, result, operation, handle, code] =
    /^==>(SUCCESS|FAILURE)\[\d+\]: ([^:]+):(.*?)(?:$|: (?:Error\((\d+)\))?)/.exec(line) ?? [];
  return result ? { result, operation, handle, ...(code && { responseCode: Number(code) }) } : { result: 'INVALID' };
}

/** Each sample's `.expected.json` holds what Handle.Net's own tool made of it. */
export function testSampleBatches(getServer) {
  const read = (file) => readFileSync(fixture('samples/batch', file), 'utf8');
  const names = readdirSync(fixture('samples/batch')).flatMap((file) => /^(.*)\.batch$/.exec(file)?.[1] ?? []);
  test.each(names)('the sample %s has the results that it has with Handle.Net', async (name) => {
    const server = getServer();
    const ports = { 2641: server.port, 8000: server.httpPort };
    const text = read(`${name}.batch`).replace(/(?<=127\.0\.0\.1:)\d+/g, (port) => ports[port]);
    const { kty, n, e } = server.admin.key.export({ format: 'jwk' });
    const facts = {
      $ADMIN_PUBLIC_KEY: { kty, n, e },
      $SITE: JSON.parse(readFileSync(join(server.dir, 'siteinfo.json'), 'utf8')),
    };
    const expected = JSON.parse(read(`${name}.expected.json`), (_, value) =>
      /^\$/.test(value) ? facts[value] : value,
    );

    const { stdout, status } = await hdl(['genericbatch', scratchFile(text), '--site', server.dir], {
      cwd: server.dir,
    });
    expect(resultLines(stdout).map(outcomeOf)).toEqual(expected.outcomes);
    expect(stdout).toContain(`\nSuccesses/Total Entries: ${expected.summary}\n`);
    expect(status).toBe(expected.outcomes.every(({ result }) => result === 'SUCCESS') ? 0 : 1);
    const records = await recordsOf(server);
    for (const [handle, values] of Object.entries(expected.records)) {
      expect(await records.read(handle)).toEqual(values?.map(valueFromJson) ?? null);
    }
  });
}

/** Every step fails, or leaves another record, if it is skipped, repeated or run out of turn. */
export function dependentSteps(handle) {
  const other = handle.toUpperCase();
  return `${createBlock(handle)}DELETE ${other}\n${createBlock(handle)}ADD ${other}\n2 DESC 1 1100 UTF8 a\n
REMOVE 2:${handle}\nADD ${handle}\n2 DESC 1 1100 UTF8 b\n\nMODIFY ${other}\n1 URL 1 1110 UTF8 last\n\n`;
}
export const STEPS_PER_HANDLE = 7;

export function testResumeAfterKills(getServer, handleCount) {
  test('--resume after SIGKILL at random moments repeats and skips nothing', async () => {
    const server = getServer();
    const handles = Array.from({ length: handleCount }, (_, n) => `12345/killed-${n}`);
    const file = scratchFile(handles.map(dependentSteps).join(''));
    const log = scratchFile('', 'test.log');
    const command = ['genericbatch', file, log, ...server.asAdmin];
    const total = handleCount * STEPS_PER_HANDLE;
    let kills = 0;
    for (; kills < 6; kills++) {
      const size = statSync(log).size + 100 + Math.random() * total;
      const run = launchHdl(kills === 0 ? command : [...command, '--resume']);
      await until(() => statSync(log).size > size || !run.running(), 'the log to grow');
      if ((await run.stop('SIGKILL')).status !== null) break;
    }
    expect(kills).toBeGreaterThan(1);

    expect(await hdl([...command, '--resume'])).toMatchObject({ status: 0 });
    const lines = resultLines(readFileSync(log, 'utf8'));
    expect(lines.filter((line) => !line.startsWith('==>SUCCESS'))).toEqual([]);
    expect([lines.length, new Set(lines).size]).toEqual([total, total]);
    expect(readFileSync(log, 'utf8')).toContain(`Entries: ${total}/${total}\n`);
    const records = await recordsOf(server);
    for (const handle of handles) {
      expect((await records.read(handle)).slice(0, 2).map(({ data }) => String(data))).toEqual(['last', 'b']);
    }
    expect(await hdl([...command, '--resume'])).toMatchObject({
      status: 0,
      stderr: expect.stringContaining('Nothing to resume'),
    });
    expect(readdirSync(join(file, '..')).filter((name) => !name.endsWith('.tmp'))).toEqual(['test.batch']);
  });
}

export function testRewriteAndReverse(getServer) {
  test('rewrite-urls changes only the addresses, can be run again, and is reversed exactly by its batch file', async () => {
    const server = getServer();
    const records = await recordsOf(server);
    const valuesAt = (base) => [
      makeValue(1, 'URL', `${base}/ünï?a=1&b=2`, { ttl: 60 }),
      makeValue(2, 'url.mirror', ` ${base} `, { permissions: 0b1100 }),
      makeValue(3, '10320/loc', `<locations>\r\n  <location href="${base}/3?a&amp;b" weight="1"/>\n</locations>\n`),
      makeValue(4, 'URL', `${base}/4`, {
        ttlType: 1,
        ttl: 2_000_000_000,
        references: [{ handle: '12345/x', index: 1 }],
      }),
      makeValue(5, 'URL', 'https://a.example.b.example/5'),
      makeValue(6, 'DESC', 'https://a.example/6'),
    ];
    await records.create('12345/Moving', ...valuesAt('https://a.example'));
    const cwd = scratchFolder();
    const move = [
      '--from',
      'https://a.example',
      '--to',
      'https://a.example/repo',
      '--undo-file',
      'undo.batch',
      '--yes',
    ];
    const rewrite = () => hdl(['rewrite-urls', '12345', ...move, ...server.asAdmin], { cwd });

    expect(await rewrite()).toMatchObject({ status: 0, stderr: expect.stringContaining('Changed 4 URLs in 1 of') });
    expect(await rewrite()).toMatchObject({ status: 0, stdout: '' });
    expect(await records.read('12345/Moving')).toEqual(valuesAt('https://a.example/repo'));

    expect(await hdl(['genericbatch', join(cwd, 'undo.batch'), '--site', server.dir])).toMatchObject({ status: 0 });
    expect(await records.read('12345/Moving')).toEqual(valuesAt('https://a.example'));
  });
}

export const manyCreates = (name, length) =>
  Array.from({ length }, (_, n) => createBlock(`12345/${name}-${n}`)).join('');
