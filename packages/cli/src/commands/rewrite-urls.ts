import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags, identityFlags, yesFlag } from '../shell/flags.ts';

const EXAMPLE =
  'hdl rewrite-urls 12345 --from https://old.example.org --to https://repo.example.org/items --site ./svr_1 ' +
  '--id 300:12345/ADMIN --key ./svr_1/admpriv.bin';

export default class RewriteUrls extends BaseCommand {
  static override summary = 'Move the URLs of a prefix from one address to another.';
  static override description =
    'Changes the URL and 10320/loc values that start with --from at a host or path boundary, and writes a batch file ' +
    'that reverses the change. It is safe to run again.';
  static override examples = [`${EXAMPLE} --dry-run`, `${EXAMPLE} --yes --undo-file undo.batch`];
  static override enableJsonFlag = true;
  static override args = {
    prefix: Args.string({ required: true, description: 'The prefix, such as 12345.', ignoreStdin: true }),
  };
  static override flags = {
    from: Flags.string({ required: true, helpValue: 'URL', summary: 'The old address.' }),
    to: Flags.string({ required: true, helpValue: 'URL', summary: 'The new address.' }),
    'dry-run': Flags.boolean({ summary: 'List the changes, and make none.' }),
    'undo-file': Flags.string({
      helpValue: 'FILE',
      summary: 'The batch file that reverses the change. Default: undo-PREFIX-TIME.batch.',
    }),
    yes: yesFlag,
    ...clientFlags,
    ...identityFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(RewriteUrls);
    const { rewriteUrls } = await import('../links/rewrite.ts');
    if (!(await rewriteUrls(args.prefix, flags))) process.exitCode = 1;
  }
}
