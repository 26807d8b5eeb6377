import { Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags, identityFlags, withAccessFlag, yesFlag } from '../shell/flags.ts';

const AS_ADMIN = '--site ./svr_1 --id 300:12345/ADMIN --key ./svr_1/admpriv.bin';

export default class Undo extends BaseCommand {
  static override summary = 'Undo what one identity changed in a span of time.';
  static override description =
    'Sets each handle back to what it was before: deleted handles return, and created ones are deleted. A handle that ' +
    'has been changed since is left alone and listed. Secrets, keys and grants that were replaced stay as they are, and are listed too. It is safe to run again.\n' +
    'A TIME is like 2026-03-01, 2026-03-01T14:30 (UTC), 2026-03-01T14:30+01:00, or 30m, 2h or 3d for so long ago.';
  static override examples = [
    `hdl undo --by 300:12345/IMPORTER --from 2h --dry-run ${AS_ADMIN}`,
    `hdl undo --by 300:12345/IMPORTER --from 2026-03-01T14:00 --to 2026-03-01T14:30 --yes ${AS_ADMIN}`,
  ];
  static override enableJsonFlag = true;
  static override flags = {
    by: Flags.string({
      required: true,
      helpValue: 'INDEX:HANDLE',
      summary: 'Who made the changes, as hdl history names them.',
    }),
    from: Flags.string({ required: true, helpValue: 'TIME', summary: 'The start of the span.' }),
    to: Flags.string({ helpValue: 'TIME', summary: 'Its end, which is included. Default: now.' }),
    prefix: Flags.string({ helpValue: 'PREFIX', summary: 'Only the handles of this prefix.' }),
    'dry-run': Flags.boolean({ summary: 'List what would be undone, and change nothing.' }),
    'with-access': withAccessFlag,
    yes: yesFlag,
    ...clientFlags,
    ...identityFlags,
  };

  async run(): Promise<void> {
    const { flags } = await this.parse(Undo);
    const { undo } = await import('../history/undo.ts');
    if (!(await undo(flags))) process.exitCode = 1;
  }
}
