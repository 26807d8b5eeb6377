import { printable } from '@hdl/core';
import { Args } from '@oclif/core';
import { BaseCommand } from '../base-command.ts';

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
    const { writing } = await import('../database/stores.ts');
    const { printLines } = await import('../terminal.ts');
    await writing(args.dir, 'dbremove', async (writer) => {
      for (const handle of args.handles) {
        await printLines(['', `Removing ${handle}`]);
        if ((await writer.remove(handle)).kind !== 'refusal') continue;
        console.error(`Error: ${printable(handle)} does not exist.`);
        process.exitCode = 1;
      }
    });
  }
}
