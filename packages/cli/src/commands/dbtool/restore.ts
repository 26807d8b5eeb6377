import type { Restored } from '@hdl/storage';
import { BaseCommand } from '../../base-command.ts';
import { dirAnd, splitOperand } from '../../database/arguments.ts';
import { serverDirOrDefault, yesFlag } from '../../flags.ts';
import { confirmOrStop } from '../../prompts.ts';

export default class DbToolRestore extends BaseCommand {
  static override summary = "Replace a stopped server's store by a backup.";
  static override description =
    'The backup is checked first, and the store that it replaces is kept. If the command is killed, the store is the old one or the restored one, never a mix.';
  static override usage = 'dbtool restore [DIR] FILE';
  static override examples = ['hdl dbtool restore ./svr_1 /var/backups/handles.sqlite'];
  static override enableJsonFlag = true;
  static override args = dirAnd('file', 'A file written by dbtool backup or docheckpoint.');
  static override flags = { yes: yesFlag };

  async run(): Promise<Restored> {
    const { args, flags } = await this.parse(DbToolRestore);
    const [given, file] = splitOperand(args.dir, args.file, 'the backup');
    const dir = serverDirOrDefault(given);
    const { storeConfigOf } = await import('@hdl/dbtool');
    const { restoreStore } = await import('@hdl/storage');
    const config = storeConfigOf(dir);
    await confirmOrStop(`Replace all handles of ${dir} by those in ${file}?`, flags.yes);
    const restored = await restoreStore(config, file);
    this.log(`Restored ${restored.handles} handles and ${restored.prefixes} homed prefixes.`);
    if (restored.replaced) this.log(`The store that was replaced is kept as ${restored.replaced}`);
    return restored;
  }
}
