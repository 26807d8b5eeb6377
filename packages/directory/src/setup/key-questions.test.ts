import { createPublicKey } from 'node:crypto';
import { expect, test } from 'vitest';
import { newKey } from '../../../../test/support/scripted-server.ts';
import { warnOfSharedKey } from './key-questions.ts';

test('set-up warns when the server and its administrator share a key, and only then', () => {
  const warnings = [];
  const dialogue = { respondent: { warn: (text) => warnings.push(text) } };
  const kept = (key) => ({ action: 'keep', publicKey: createPublicKey(key) });
  const [key, another] = [newKey(), newKey()];
  for (const other of [key, another]) warnOfSharedKey(dialogue, kept(key), kept(other), { name: 'admin key' });
  expect(warnings).toEqual([expect.stringContaining('The server key is also the admin key')]);
});
