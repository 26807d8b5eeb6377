import { basename } from 'node:path';
import { Args } from '@oclif/core';
import { BaseCommand } from '../../shell/base-command.ts';

export default class Autocomplete extends BaseCommand {
  static override summary = 'Set up completion of commands and options in your shell.';
  static override description = 'Prints what to add to the profile of the shell. Run it again after an upgrade of hdl.';
  static override examples = ['hdl autocomplete', 'hdl autocomplete zsh'];
  static override args = {
    shell: Args.string({
      description: 'The shell. Default: zsh if that is your login shell, else bash.',
      options: ['bash', 'zsh', 'powershell'],
      ignoreStdin: true,
    }),
  };

  async run(): Promise<void> {
    const { args } = await this.parse(Autocomplete);
    const { Instructions } = await import('../../shell/completion.ts');
    await Instructions.run([args.shell ?? (basename(this.config.shell) === 'zsh' ? 'zsh' : 'bash')], this.config);
  }
}
