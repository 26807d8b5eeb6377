import { UsageError } from '@hdl/core';
import { BaseCommand } from '../../shell/base-command.ts';
import { serverDirArg } from '../../shell/flags.ts';
import { JAVA_ONLY_SCRIPTS } from '../../shell/unknown-command.ts';
import { isInteractive } from '../../terminal/input.ts';

export default class DbTool extends BaseCommand {
  static override summary = "Edit the handles and homed prefixes in a server's store, from menus.";
  static override description = [
    'The database tools need no authentication, and may run beside the server. Mirrors and the history see their changes.',
    '',
    "In place of Handle.Net's Java-only scripts:",
    ...[...JAVA_ONLY_SCRIPTS].map(([name, replacement]) => `- hdl-${name}: ${replacement}`),
  ].join('\n');
  static override examples = ['hdl dbtool ./svr_1'];
  static override args = { dir: serverDirArg };

  async run(): Promise<void> {
    const { args } = await this.parse(DbTool);
    if (!isInteractive()) {
      throw new UsageError('The editor needs a terminal.', {
        remedy: 'Without one use hdl dbtool load, home, import and the others that "hdl dbtool --help" lists.',
      });
    }
    const { writing } = await import('../../database/stores.ts');
    const { runEditor } = await import('../../database/editor.ts');
    await writing(args.dir, 'dbtool', runEditor);
  }
}
