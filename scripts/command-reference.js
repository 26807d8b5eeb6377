import { readFileSync, writeFileSync } from 'node:fs';
import { fileURLToPath } from 'node:url';
import { Config, Help, settings } from '@oclif/core';

const root = fileURLToPath(new URL('..', import.meta.url));
const page = `${root}docs/commands.md`;

settings.enableAutoTranspile = false;
const config = await Config.load(root);
const help = new Help(config, { maxWidth: 110, stripAnsi: true });
const commands = config.commands.filter(({ hidden }) => !hidden).sort((a, b) => (a.id < b.id ? -1 : 1));
if (commands.length === 0) throw new Error('There are no commands in dist/. Run "npm run build" first.');

const nameOf = ({ id }) => `hdl ${id.replaceAll(':', ' ')}`;
const anchorOf = (command) => nameOf(command).toLowerCase().replaceAll(' ', '-');
const row = (command) => `| [${nameOf(command)}](#${anchorOf(command)}) | ${command.summary} |`;
const section = (command) =>
  `## ${nameOf(command)}\n\n${command.summary}\n\n\`\`\`text\n${help.formatCommand({ ...command })}\n\`\`\`\n`;

const text = `# Commands

\`npm run docs\` generates this page from \`hdl COMMAND --help\`. The exit status is 0 for success, 1 for a failure, also
a partial one, and 2 for wrong usage.

| Command | What it does |
|---|---|
${commands.map(row).join('\n')}

${commands.map(section).join('\n')}`;

if (!process.argv.includes('--check')) writeFileSync(page, text);
else if (readFileSync(page, 'utf8') !== text) {
  console.error('docs/commands.md differs from the help. Run "npm run docs".');
  process.exitCode = 1;
}
