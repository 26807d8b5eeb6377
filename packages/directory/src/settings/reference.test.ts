// `npm run docs` writes the page anew.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { projectRoot } from '../../../../test/support/hdl.ts';
import { allTables } from './tables.ts';

const OPENING = `# Configuration

Every key of config.dct. [Deployment](deployment.md#the-form-of-configdct) describes the file's form, and
\`hdl testtool server DIR\` checks it. This page is generated from the keys' declarations by \`npm run docs\`.
`;

function section({ title, keys }) {
  const rows = [...new Set(Object.values(keys))].map((setting) => {
    const names = Object.keys(keys).filter((name) => keys[name] === setting);
    const { shownDefault, help } = setting;
    const cells = shownDefault === undefined ? ['', `**Ignored.** ${help}`] : [shownDefault, help];
    return `| ${names.map((name) => `\`${name}\``).join(', ')} | ${cells.join(' | ')} |\n`;
  });
  return `\n## ${title}\n\n| Key | Default | Effect |\n|---|---|---|\n${rows.join('')}`;
}

test('docs/configuration.md lists every key as it is declared', async () => {
  await expect(OPENING + allTables().map(section).join('')).toMatchFileSnapshot(
    join(projectRoot, 'docs/configuration.md'),
  );
});
