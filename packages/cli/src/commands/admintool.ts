import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';

export default class Admintool extends BaseCommand {
  static override summary = 'Open the browser admin of a running server.';
  static override description = 'Prints the address, and in a terminal on a desktop also opens it.';
  static override examples = [
    'hdl <%= command.id %> --site ./svr_1',
    'hdl <%= command.id %> 12345/report --site hdl.example.org:8000 --no-open',
  ];
  static override args = { handle: Args.string({ description: 'A handle to show.', ignoreStdin: true }) };
  static override flags = {
    site: Flags.string({
      env: 'HDL_SITE',
      helpValue: 'DIR|SITEFILE|HOST:PORT',
      summary: 'The server. Default: HDL_SERVER_DIR, else this folder if it has a config.dct, else ./svr_1.',
    }),
    open: Flags.boolean({ default: true, allowNo: true, summary: 'Start a browser. --no-open only prints.' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Admintool);
    const { openAdmin } = await import('../server/open-admin.ts');
    await openAdmin(flags, args.handle);
  }
}
