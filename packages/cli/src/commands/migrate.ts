import { Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { configDirFlag, identityFlags, serverDirArg, serverDirOrDefault, yesFlag } from '../shell/flags.ts';

const AS_ADMIN = '--id 300:0.NA/12345 --key svr_1/admpriv.bin';

export default class Migrate extends BaseCommand {
  static override summary = "Copy a Handle.Net server's handles into a store that hdl server can use.";
  static override description =
    'Takes a dump and the later transactions from the running server, or reads its checkpoint files, and then ' +
    "verifies the copy. None of Handle.Net's files is changed. It can be interrupted and run again at any point. " +
    'Given neither an identity nor a checkpoint, it proposes what it finds in the directory. ' +
    'The whole switch is described in docs/migration.md.';
  static override examples = [
    'hdl migrate svr_1',
    `hdl migrate svr_1 ${AS_ADMIN} --follow`,
    `hdl migrate svr_1 ${AS_ADMIN}`,
    'hdl migrate svr_1 --from-checkpoint',
  ];
  static override enableJsonFlag = true;
  static override args = { dir: serverDirArg };
  static override flags = {
    follow: Flags.boolean({
      summary: 'Do not finish: keep the copy current until Ctrl-C.',
    }),
    from: Flags.string({
      aliases: ['site'],
      helpValue: 'HOST:PORT',
      summary: 'Where Handle.Net is running. Default: where config.dct has it listen.',
    }),
    'from-checkpoint': Flags.boolean({ summary: 'Read the newest checkpoint files in the directory.' }),
    'handles-dump': Flags.string({ helpValue: 'FILE', summary: 'Read this checkpoint of the handles.' }),
    'nas-dump': Flags.string({
      helpValue: 'FILE',
      summary: 'Its homed prefixes. Default: the nas- file of the same time.',
    }),
    'last-txn-id': Flags.integer({
      min: 0,
      max: Number.MAX_SAFE_INTEGER,
      helpValue: 'NUMBER',
      summary: "With a checkpoint: Handle.Net's last transaction, for its mirrors to go on from.",
    }),
    yes: yesFlag,
    ...identityFlags,
    'config-dir': configDirFlag,
  };

  async run(): Promise<object> {
    const { args, flags } = await this.parse(Migrate);
    const { migrate } = await import('../migration/migrate.ts');
    const { lines, result } = await migrate(serverDirOrDefault(args.dir), flags);
    for (const line of lines) this.log(line);
    return result;
  }
}
