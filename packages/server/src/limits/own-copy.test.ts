import { expect, test } from 'vitest';
import { ownCopy } from './own-copy.ts';

test('a copy holds no more memory than its bytes', () => {
  const copy = ownCopy(Buffer.from('secret'));
  expect([copy.toString(), copy.buffer.byteLength]).toEqual(['secret', 6]);
});
