import { printable } from '@hdl/core';
import type { Config } from '@oclif/core';
import { distance } from 'fastest-levenshtein';
import type { UnknownCommand } from './invocation.ts';
import { JAVA_ONLY_SCRIPTS } from './java-only.ts';

export function explainUnknownCommand(config: Config, { name, wantsHelp }: UnknownCommand): void {
  const replacement = JAVA_ONLY_SCRIPTS.get(name);
  const pointer = `hdl-${name} belongs to Handle.Net's Java software. In its place use ${replacement}.`;
  if (replacement && wantsHelp) {
    console.log(pointer);
    return;
  }
  process.exitCode = 2;
  if (replacement) {
    console.error(`Error: ${pointer}`);
    return;
  }
  const ids = config.commands.filter(({ hidden }) => !hidden).map(({ id }) => id);
  const nearest = nearestCommand(name, ids);
  console.error(`Error: "${printable(name)}" is not an hdl command.`);
  console.error(`${nearest ? `Did you mean "hdl ${nearest}"? ` : ''}"hdl --help" lists the commands.`);
}

/** Compares with each command's last word, so that `backup` finds `dbtool backup`. */
export function nearestCommand(typed: string, ids: readonly string[]): string | undefined {
  const word = typed.toLowerCase().replace(/^hdl-/, '');
  const score = (id: string): number => {
    const name = id.replace(/.*:/, '').toLowerCase();
    const isPart = word.length > 3 && name.includes(word);
    return Math.min(distance(word, name), isPart ? 1 : Number.POSITIVE_INFINITY);
  };
  const [best] = ids.toSorted((a, b) => score(a) - score(b) || a.length - b.length);
  return best && score(best) <= Math.max(2, word.length / 3) ? best.replaceAll(':', ' ') : undefined;
}
