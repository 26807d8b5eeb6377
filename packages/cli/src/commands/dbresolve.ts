import { Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { encodingFlag, serverDirArg } from '../shell/flags.ts';

export default class DbResolve extends BaseCommand {
  static override summary = "Show all values of handles straight from a server's store, secret ones included.";
  static override description =
    'Without handles as arguments it reads one from each line of standard input. A handle that does not exist is shown as "null", and makes the exit status 1.';
  static override examples = ['hdl dbresolve ./svr_1 12345/ADMIN', 'hdl dbresolve ./svr_1 < handles.txt'];
  static override args = { dir: serverDirArg };
  static override strict = false;
  static override usage = 'dbresolve [DIR] [HANDLE...]';
  static override flags = { json: Flags.boolean({ summary: 'Give the records as JSON.' }), encoding: encodingFlag };

  async run(): Promise<void> {
    const { args, argv, flags } = await this.parse(DbResolve);
    const { printRecords } = await import('../database/listing.ts');
    if (!(await printRecords(args.dir, argv.slice(1).map(String), flags))) process.exitCode = 1;
  }
}
