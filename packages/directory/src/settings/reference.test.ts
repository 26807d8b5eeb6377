// After a change to the table, run this with HDL_TEST_WRITE_DOCS=1 and then the formatter.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot } from '../../../../test/support/hdl.ts';
import { allBlocks } from './table.ts';

const HEADING = '## Every key\n';

function section({ title, keys }) {
  const rows = [...new Set(Object.values(keys))].map((rule) => {
    const names = Object.keys(keys).filter((name) => keys[name] === rule);
    const cells = rule.use === 'honoured' ? [rule.fallback, rule.effect] : ['', `**Ignored.** ${rule.reason}`];
    return `| ${names.map((name) => `\`${name}\``).join(', ')} | ${cells.join(' | ')} |\n`;
  });
  return `\n### ${title}\n\n| Key | Default | Effect |\n|---|---|---|\n${rows.join('')}`;
}

test('docs/configuration.md lists every key as the table has it', () => {
  const page = join(projectRoot, 'docs/configuration.md');
  const parts = () => readFileSync(page, 'utf8').split(HEADING);
  const reference = allBlocks().map(section).join('');
  if (process.env.HDL_TEST_WRITE_DOCS) writeFileSync(page, parts()[0] + HEADING + reference);
  const unpadded = (text) => text.replace(/ *\| */g, '|').replace(/-{3,}/g, '---');
  expect(unpadded(parts()[1])).toBe(unpadded(reference));
});
