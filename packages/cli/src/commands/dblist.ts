import { Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { serverDirArg } from '../shell/flags.ts';

export default class DbList extends BaseCommand {
  static override summary = "List the handles in a server's store.";
  static override examples = ['hdl dblist', 'hdl dblist ./svr_1 -p', 'hdl dblist ./svr_1 -v'];
  static override args = { dir: serverDirArg };
  static override flags = {
    prefixes: Flags.boolean({ char: 'p', summary: 'List the homed prefixes instead.' }),
    values: Flags.boolean({ char: 'v', summary: 'Show all values of each handle, secret ones included.' }),
    json: Flags.boolean({ summary: 'Give the list as JSON.' }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(DbList);
    const { reading } = await import('../database/stores.ts');
    const { listHandles, listPrefixes } = await import('../database/listing.ts');
    await reading(args.dir, (store) => (flags.prefixes ? listPrefixes : listHandles)(store, flags));
  }
}
