import { printable } from '@hdl/core';
import type { Config } from '@oclif/core';
import type { UnknownCommand } from './invocation.ts';
import { JAVA_ONLY_SCRIPTS } from './java-only.ts';
import { nearestCommand } from './nearest-command.ts';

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
