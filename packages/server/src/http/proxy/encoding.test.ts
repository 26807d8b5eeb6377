import fc from 'fast-check';
import { expect, test } from 'vitest';
import { appendToLocation, pathOfHandle, toLocation } from './encoding.ts';
import { nameInPath } from './query.ts';

test.each([
  ['http://a.example', '/x', 'http://a.example/x'],
  ['http://a.example', '?q=@b', 'http://a.example?q=@b'],
  ['mailto:a@b.example', '?subject=x', 'mailto:a@b.example?subject=x'],
  ['http://a.example:80', '80', undefined],
  ['http://a.example', '\\@b.example', undefined],
  ['http://a.example', '。b.example', undefined],
  ['/', '/b.example', undefined],
  ['https:/', 'b.example', undefined],
  ['https:a.example', '.b.example', undefined],
  ['java', 'script:x', undefined],
])('%s with %s appended is %s', (url, suffix, expected) => {
  expect(appendToLocation(url, suffix)).toBe(expected);
});

test('any URL becomes printable ASCII', () => {
  fc.assert(fc.property(fc.string({ unit: 'binary' }), (text) => /^[!-~]*$/.test(toLocation(`http://${text}`))));
});

test("a handle's path stays on this proxy, and names the same handle after a browser has read it", () => {
  const piece = fc.constantFrom('/', '.', '..', '\\', '%2F', '?', '#', 'é', 'a', ' ');
  fc.assert(
    fc.property(fc.array(piece), (pieces) => {
      expect(new URL(pathOfHandle(pieces.join('')), 'http://proxy.example').host).toBe('proxy.example');
      const handle = `1/${pieces.join('')}`;
      expect(nameInPath(new URL(pathOfHandle(handle), 'http://proxy.example').pathname)).toBe(handle);
    }),
  );
});
