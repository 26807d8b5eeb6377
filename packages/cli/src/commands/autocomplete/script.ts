import { Args } from '@oclif/core';
import { BaseCommand } from '../../shell/base-command.ts';

export default class AutocompleteScript extends BaseCommand {
  static override summary = 'Print the lines that turn completion on in a shell.';
  static override examples = ['hdl autocomplete script bash >> ~/.bashrc'];
  static override args = {
    shell: Args.string({
      description: 'The shell.',
      options: ['bash', 'zsh', 'powershell'],
      required: true,
      ignoreStdin: true,
    }),
  };

  async run(): Promise<void> {
    const { args } = await this.parse(AutocompleteScript);
    const { BuildCache, SetupScript } = await import('../../shell/completion.ts');
    await BuildCache.run([], this.config);
    await SetupScript.run([args.shell], this.config);
    // Most arguments are files, which the plug-in's function does not offer.
    if (args.shell === 'bash') this.log('compopt -o default hdl 2>/dev/null # hdl autocomplete setup');
  }
}
