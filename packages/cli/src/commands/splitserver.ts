import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';

export default class SplitServer extends BaseCommand {
  static override summary = "Deal a server's handles out to the servers of a new site.";
  static override description =
    'Each directory gets its share of the handles, every homed prefix, and a site record that lists them all. ' +
    'Set the directories up first with hdl setup-server, to choose their addresses. One that is missing or empty ' +
    'becomes a server like the source, on ports that are 10, 20 and so on higher. The source is only read.';
  static override usage = 'splitserver SOURCE DIR1 DIR2... [--yes] [--json]';
  static override examples = [
    'hdl splitserver svr_1 part_1 part_2 part_3',
    'hdl splitserver backup.sqlite part_1 part_2',
  ];
  static override enableJsonFlag = true;
  static override strict = false;
  static override args = {
    source: Args.string({ required: true, description: 'A server directory, or a SQLite store.', ignoreStdin: true }),
  };
  static override flags = {
    yes: Flags.boolean({
      char: 'y',
      summary: 'Replace the handles in a directory even if the source lacks some or has other values.',
    }),
  };

  async run(): Promise<object> {
    const { args, argv, flags } = await this.parse(SplitServer);
    const { split } = await import('../migration/sites.ts');
    const parts = await split(args.source, argv.slice(1).map(String), flags.yes === true);
    for (const { path, handles, address, ports } of parts) {
      this.log(`${path}: ${handles} handles, at ${address} on ports ${ports.join(', ')}`);
    }
    this.log('Start each server, and then publish their siteinfo.json in place of the old site record.');
    return { parts };
  }
}
