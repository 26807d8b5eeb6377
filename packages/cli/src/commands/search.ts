import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags, identityFlags } from '../shell/flags.ts';

const AS_ADMIN = '--site ./svr_1 --id 300:12345/ADMIN --key ./svr_1/admpriv.bin';

export default class Search extends BaseCommand {
  static override summary = 'Find handles by their public values.';
  static override description =
    'Prints every handle that meets all the conditions. A pattern covers the whole value, in exact letter case, and * ' +
    'stands for any text. Into a pipe it prints one handle per line.';
  static override examples = [
    `hdl search 'URL=https://old.example.org/*' ${AS_ADMIN}`,
    `hdl search 'URL=*.pdf' EMAIL=desk@example.org --prefix 12345 --json ${AS_ADMIN}`,
  ];
  static override enableJsonFlag = true;
  static override strict = false;
  static override args = {
    condition: Args.string({ required: true, description: 'TYPE=PATTERN, one or more.', ignoreStdin: true }),
  };
  static override flags = {
    prefix: Flags.string({ helpValue: 'PREFIX', summary: 'Only the handles of this prefix.' }),
    ...clientFlags,
    ...identityFlags,
  };

  async run(): Promise<void> {
    const { argv, flags } = await this.parse(Search);
    const { search } = await import('../history/search.ts');
    await search(argv.map(String), flags);
  }
}
