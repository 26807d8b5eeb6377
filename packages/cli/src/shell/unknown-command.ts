import { printable } from '@hdl/core';
import type { Config } from '@oclif/core';
import { nearestCommand, type UnknownCommand } from './invocation.ts';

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
  const topic = name.replace(/\S*$/, '').replace(' ', ':');
  const ids = config.commandIDs.filter((id) => id.startsWith(topic));
  const nearest = nearestCommand(name.slice(topic.length), ids);
  console.error(`Error: "${printable(name)}" is not an hdl command.`);
  console.error(`${nearest ? `Did you mean "hdl ${nearest}"? ` : ''}"hdl --help" lists the commands.`);
}

/** Handle.Net's scripts that make sense only with Java or its databases, and what to use in their place. */
export const JAVA_ONLY_SCRIPTS: ReadonlyMap<string, string> = new Map([
  ['bdbje-util', 'hdl dblist, hdl dbresolve and hdl dbtool check'],
  ['recoverbdbje', "hdl dbtool restore, or hdl migrate for Berkeley DB's checkpoint dumps"],
  ['recoverjdb', 'hdl dbtool restore'],
  ['migrate-storage-to-bdbje', 'hdl dbtool copy, or hdl migrate to leave Handle.Net'],
  ['splitrecoverylog', 'hdl splitserver'],
  ['oldadmintool', 'hdl admintool'],
  ['java', "hdl dbtool export and import, or a Node script that imports 'hdl'"],
  ['jython', "a Node script that imports 'hdl'"],
]);
