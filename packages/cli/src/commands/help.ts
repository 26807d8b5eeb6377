import { Args, loadHelpClass } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';

export default class HelpCommand extends BaseCommand {
  static override summary = 'Show the help of a command.';
  static override examples = ['hdl help server'];
  static override args = { command: Args.string({ description: 'The command to explain.', ignoreStdin: true }) };
  static override strict = false;

  async run(): Promise<void> {
    const { argv } = await this.parse(HelpCommand);
    const Help = await loadHelpClass(this.config);
    await new Help(this.config).showHelp(argv.map(String));
  }
}
