import type { Restored } from '@hdl/storage';
import { dirAnd, splitOperand } from '../../shell/arguments.ts';
import { BaseCommand } from '../../shell/base-command.ts';
import { yesFlag } from '../../shell/flags.ts';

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
    const [dir, file] = splitOperand(args.dir, args.file, 'the backup');
    const { restoreFrom } = await import('../../database/maintenance.ts');
    const restored = await restoreFrom(dir, file, flags.yes);
    this.log(`Restored ${restored.handles} handles and ${restored.prefixes} homed prefixes.`);
    if (restored.replaced) this.log(`The store that was replaced is kept as ${restored.replaced}`);
    return restored;
  }
}
