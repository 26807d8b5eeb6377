import { Args } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';

export default class DbRemove extends BaseCommand {
  static override summary = "Delete handles straight from a server's store.";
  static override description = 'Nothing is asked. A handle that does not exist makes the exit status 1.';
  static override examples = ['hdl dbremove ./svr_1 12345/old 12345/older'];
  static override args = {
    dir: Args.string({ description: 'The server directory.', required: true, ignoreStdin: true }),
    handles: Args.string({ description: 'The handles to delete.', required: true, multiple: true, ignoreStdin: true }),
  };

  async run(): Promise<void> {
    const { args } = await this.parse(DbRemove);
    const { removeHandles } = await import('../database/stores.ts');
    await removeHandles(args.dir, args.handles);
  }
}
