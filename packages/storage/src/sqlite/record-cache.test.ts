import { encodeValues, handleKey, makeValue } from '@hdl/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { RecordCache } from './record-cache.ts';

// The last two hash alike, as do the two spellings of the first.
const name = fc.constantFrom('1/a', '1/A', '1/é', '1/\udcff', '1/[', '1/{');
const step = fc.record({
  action: fc.constantFrom('set', 'set', 'get', 'get', 'delete', 'clear'),
  name,
  data: fc.string({ maxLength: 90, size: 'max' }),
});

test('it gives the record that was set last or nothing, however often the ring wraps', () => {
  fc.assert(
    fc.property(fc.boolean(), fc.array(step, { maxLength: 60, size: 'max' }), (caseSensitive, steps) => {
      const cache = new RecordCache(caseSensitive, 400);
      const stored = new Map();
      const given = [];
      for (const { action, name, data } of steps) {
        const key = handleKey(name, caseSensitive);
        if (action === 'clear') {
          cache.clear();
          stored.clear();
        } else if (action !== 'get') {
          cache.delete(name);
          stored.delete(key);
        }
        if (action === 'set') {
          stored.set(key, { handle: name, values: [makeValue(1, 'A', data)] });
          cache.set(name, encodeValues(stored.get(key).values));
        }
        const record = cache.get(name);
        if (record || action === 'set') given.push([record, stored.get(key)]);
      }
      // Compared last, to show that a record stays as it was when its place in the ring is reused.
      for (const [record, expected] of given) expect(record).toEqual(expected);
    }),
  );
});
