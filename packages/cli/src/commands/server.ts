import { Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { configDirFlag, passphraseFlags, serverDirArg, serverDirOrDefault } from '../shell/flags.ts';

export default class Server extends BaseCommand {
  static override summary = 'Run a Handle server.';
  static override description =
    'Stays in the foreground until SIGTERM, Ctrl-C or the deletion of DIR/delete_this_to_stop_server. ' +
    'A DIR that is missing or empty is first set up as an independent service for the prefix 12345, on this machine only.';
  static override examples = [
    'hdl server ./svr_1',
    'hdl server /srv/handle --no-setup --passphrase-file /run/secrets/handle',
  ];
  static override args = { dir: serverDirArg };
  static override flags = {
    'no-setup': Flags.boolean({ env: 'HDL_NO_SETUP', summary: 'Fail if DIR is missing or empty.' }),
    'config-dir': configDirFlag,
    ...passphraseFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Server);
    const { runServer } = await import('../server/run.ts');
    await runServer(serverDirOrDefault(args.dir), { ...flags, version: this.config.version });
    // A storage module or an extension may have left a timer running.
    process.exit();
  }
}
