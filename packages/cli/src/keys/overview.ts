import type { KeyFileSummary } from '@hdl/keyutil';
import { printLines, table } from '../terminal.ts';

export async function printKeyFiles(files: readonly KeyFileSummary[]): Promise<void> {
  const rows = files.map(({ file, kind, form, encryption, algorithm, bits, fingerprint }) => [
    file,
    algorithm ? `${algorithm} ${bits} ${kind} key` : `${kind} key`,
    `${form} form${kind === 'private' ? `, ${encryption ? `encrypted (${encryption})` : 'unencrypted'}` : ''}`,
    fingerprint ?? 'no fingerprint without the passphrase',
  ]);
  if (!process.stdout.isTTY) return printLines(rows.map(([file, ...facts]) => `${file}: ${facts.join(', ')}`));
  const stacked = rows.map(([file = '', key, form, fingerprint]) => [file, `${key}, ${form}\n${fingerprint}`]);
  console.log(table(['File', 'Key'], stacked));
}
