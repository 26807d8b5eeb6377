import { expect, test } from 'vitest';
import { placeholderIn } from './setting-kinds.ts';
import { Findings } from './settings.ts';

test.each(['{{', '${'])('a long run of %s is no placeholder', (opener) => {
  expect(placeholderIn(opener.repeat(1e6))).toBeUndefined();
});

test('more findings can be added than a call has room for arguments', () => {
  const [all, many] = [new Findings(), new Findings()];
  for (let n = 0; n < 500_000; n++) many.warnings.push('unknown key');
  all.add(many);
  expect(all.warnings.length).toBe(500_000);
});
