import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags, identityFlags } from '../shell/flags.ts';

const EXAMPLE = 'hdl linkcheck 12345 --site ./svr_1 --id 300:12345/ADMIN --key ./svr_1/admpriv.bin';

export default class Linkcheck extends BaseCommand {
  static override summary = 'Find the dead and moved links of a prefix.';
  static override description =
    'Requests every public URL and 10320/loc location, one at a time for each host, and follows redirects. ' +
    'The exit status is 1 if a link is dead, or was refused because it leads to a private address.';
  static override examples = [EXAMPLE, `${EXAMPLE} --format csv > links.csv`, `${EXAMPLE} --allow 10.1.0.0/16 --all`];
  static override enableJsonFlag = true;
  static override args = {
    prefix: Args.string({ required: true, description: 'The prefix, such as 12345.', ignoreStdin: true }),
  };
  static override flags = {
    format: Flags.string({
      options: ['table', 'csv', 'json'],
      summary: 'Default: a table on a terminal, else tab-separated lines.',
    }),
    all: Flags.boolean({ summary: 'List the good and the skipped links too.' }),
    'allow-private': Flags.boolean({ summary: 'Connect to private, loopback and link-local addresses too.' }),
    allow: Flags.string({
      multiple: true,
      multipleNonGreedy: true,
      helpValue: 'RANGE',
      summary: 'Connect to this private address or range too.',
    }),
    delay: Flags.integer({
      default: 250,
      min: 0,
      max: 3_600_000,
      helpValue: 'MS',
      summary: 'The pause between requests to one host.',
    }),
    timeout: Flags.integer({
      default: 15,
      min: 1,
      max: 3600,
      helpValue: 'SECONDS',
      summary: 'How long to wait for an answer.',
    }),
    ...clientFlags,
    ...identityFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Linkcheck);
    const { linkcheck } = await import('../links/check.ts');
    if (!(await linkcheck(args.prefix, { ...flags, format: flags.json ? 'json' : flags.format }))) process.exitCode = 1;
  }
}
