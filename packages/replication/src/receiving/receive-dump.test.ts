import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { HdlError } from '@hdl/core';
import { openStore, storeConfigAt } from '@hdl/storage';
import { afterEach, beforeEach, expect, test } from 'vitest';
import { receiveDump } from './receive-dump.ts';

let folder;
let store;
beforeEach(async () => {
  folder = mkdtempSync(join(tmpdir(), 'hdl-dump-'));
  store = await openStore(storeConfigAt(join(folder, 'handles.sqlite')));
  await store.write({ action: 'put', handle: '1/old', values: [], author: 'test' });
});
afterEach(async () => {
  await store.close();
  rmSync(folder, { recursive: true });
});

const at = (lastId) => ({ lastId, lastTime: 1 });
const position = (lastId) => ({ kind: 'position', position: at(lastId) });
const others = (ids) => ({
  kind: 'otherPositions',
  positions: new Map(Object.entries(ids).map(([queue, id]) => [queue, at(id)])),
});
const handles = (stem, count) =>
  Array.from({ length: count }, (_, n) => ({ kind: 'handle', handle: `1/${stem}${n}`, values: [] }));
const failure = (code) => new HdlError(code, code);
const receive = (...feeds) => receiveDump(store.log, feeds, { merge: false, keepsLastChanges: false, resumeKey: '' });

/** Each attempt gets the next list of batches and errors. */
function feed(queue, ...attempts) {
  const resumes = [];
  async function* dump(resume) {
    resumes.push(resume);
    for (const step of attempts.shift()) {
      if (step instanceof Error) throw step;
      yield step;
    }
  }
  return { label: queue, queue, canResume: true, dump, resumes };
}

test('a dump from several servers takes effect only when all have sent theirs, at their earliest common positions', async () => {
  const first = feed('0:a', [[position(5), others({ '0:b': 9, '0:c': 2 }), ...handles('a', 2)]]);
  const second = feed('1:a', [failure('REFUSED')], [[others({ '0:b': 7 }), ...handles('b', 3), position(6)]]);
  await expect(receive(first, second)).rejects.toThrow('REFUSED');
  expect([await store.count(), store.read('1/old')?.handle]).toEqual([1, '1/old']);

  expect(await receive(first, second)).toEqual({ handles: 5 });
  expect([await store.count(), store.read('1/old')]).toEqual([5, undefined]);
  expect(Object.fromEntries(await store.log.positions())).toEqual({ '0:a': at(5), '1:a': at(6), '0:b': at(7) });
});

test('a resumed dump keeps its first position, and its progress through a refusal', async () => {
  const source = feed(
    '0:a',
    [[position(5), ...handles('a', 2000)], failure('REFUSED')],
    [failure('REFUSED')],
    [[position(8), ...handles('b', 1)]],
  );
  for (const _ of [1, 2]) await expect(receive(source)).rejects.toThrow('REFUSED');
  expect(await receive(source)).toEqual({ handles: 2001 });
  expect(source.resumes.at(-1)).toEqual({ section: 2, after: '1/a1999' });
  expect((await store.log.positions()).get('0:a')).toEqual(at(5));
});

test.each(['CANNOT_RESUME', 'STREAM_BROKEN'])(
  'a source that answers a resumption with %s is asked for everything',
  async (code) => {
    const source = feed(
      '0:a',
      [[position(5), ...handles('a', 2000)], failure('REFUSED')],
      [failure(code)],
      [[position(8), ...handles('b', 1)]],
    );
    await expect(receive(source)).rejects.toThrow('REFUSED');
    await receive(source);
    expect([await store.count(), (await store.log.positions()).get('0:a')]).toEqual([1, at(8)]);
  },
);

test('a supposed primary that gives no position replaces nothing', async () => {
  await expect(receive(feed('0:a', [handles('a', 2)]))).rejects.toThrow('not that of a primary');
  expect(await store.count()).toBe(1);
});
