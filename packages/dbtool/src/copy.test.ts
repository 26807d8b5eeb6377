import { OWN_QUEUE } from '@hdl/storage';
import { expect, test } from 'vitest';
import { configOf } from '../../../test/support/config.ts';
import { open, put } from '../../../test/support/stores.ts';
import { copyStore } from './copy.ts';

async function storeWith(handles, settings = {}) {
  const store = await open(configOf(settings));
  for (const handle of handles) await put(store, handle);
  return store;
}

test("a new target goes on with the source's numbers, so that its mirrors can follow", async () => {
  const [source, target] = [await storeWith(['1/a', '1/b']), await storeWith([])];
  await copyStore(source, target, () => {});
  const { newestId } = await source.log.bounds(OWN_QUEUE);
  expect(await target.log.bounds(OWN_QUEUE)).toEqual({ newestId, completeAfterId: newestId, needsDumpFirst: true });
});

test('when a target is replaced, no mirror of either store counts as up to date', async () => {
  const [source, target] = [await storeWith(['1/a', '1/b']), await storeWith(['1/old'])];
  const seen = await Promise.all([source, target].map(async ({ log }) => (await log.bounds(OWN_QUEUE)).newestId));
  await copyStore(source, target, () => {});
  expect((await target.log.bounds(OWN_QUEUE)).completeAfterId).toBeGreaterThan(Math.max(...seen));
});

test('handles that differ only in case are not folded into one', async () => {
  const [source, target] = [await storeWith(['1/a', '1/A'], { case_sensitive: 'yes' }), await storeWith([])];
  await expect(copyStore(source, target, () => {})).rejects.toMatchObject({ code: 'CASE_RULE_DIFFERS' });
  expect(await target.count()).toBe(0);
});

test('a change during the copy leaves no last-change entry without its record', async () => {
  const [source, target] = [await storeWith([]), await storeWith([])];
  await source.log.trackLastChanges(1);
  await put(source, '1/a');
  async function* scanThenWrite() {
    yield* source.scan();
    await put(source, '1/late');
  }
  await copyStore({ ...source, scan: scanThenWrite }, target, () => {});
  const entries = [];
  for await (const page of target.log.lastChanges('handle')) entries.push(...page);
  expect(entries.map(({ handle }) => handle.toLowerCase())).toEqual(['1/a']);
});
