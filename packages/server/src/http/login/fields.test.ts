import fc from 'fast-check';
import { expect, test } from 'vitest';
import { credentialsOf } from './fields.ts';

const read = (authorization) => credentialsOf({ headers: { authorization } });

test.each([
  'Handle sessionId="s", id="300%3A1/a,b", cnonce="AA+/=="',
  'handle SESSIONID=s,id="300:1/a,b",cnonce=AA+/==,other',
  'HANDLE  version="0" , sessionId = "\\s", x="\\"", id=300:1/a%2Cb, cnonce="AA+/=="',
])('%s is read', (header) => {
  const { fields } = read(header);
  expect(['sessionId', 'id', 'cnonce'].map((name) => fields.get(name))).toEqual(['s', '300:1/a,b', 'AA+/==']);
});

test('a Basic password keeps its bytes, colons and escapes', () => {
  const password = Buffer.from('a:%41\xff', 'latin1');
  const pair = Buffer.concat([Buffer.from('300%3A1/a+b:'), password]);
  expect(read(`basic ${pair.toString('base64')}`).basic).toEqual({ user: '300:1/a+b', password });
});

test('no header makes it throw', () => {
  const piece = fc.constantFrom('id', 'version', '=', '"', '\\', ',', ' ', '%', 'é', 'AAAA', 'Og==');
  fc.assert(
    fc.property(fc.constantFrom('Handle ', 'Basic ', ''), fc.array(piece), (scheme, pieces) => {
      expect(read(scheme + pieces.join('')).fields).toBeDefined();
    }),
  );
});
