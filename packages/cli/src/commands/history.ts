import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags, identityFlags, withAccessFlag, yesFlag } from '../shell/flags.ts';

const AS_ADMIN = '--site ./svr_1 --id 300:12345/ADMIN --key ./svr_1/admpriv.bin';

export default class History extends BaseCommand {
  static override summary = 'Show who changed a handle and when, or bring an earlier version back.';
  static override description =
    "Lists the changes, newest first, also of a deleted handle. It takes the right to read the handle's private " +
    'values. Secret keys are never shown.';
  static override examples = [
    `hdl history 12345/report ${AS_ADMIN}`,
    `hdl history 12345/report --restore previous ${AS_ADMIN}`,
    `hdl history 12345/report --restore 17 --yes ${AS_ADMIN}`,
  ];
  static override enableJsonFlag = true;
  static override args = { handle: Args.string({ required: true, description: 'The handle.', ignoreStdin: true }) };
  static override flags = {
    limit: Flags.integer({
      min: 1,
      helpValue: 'N',
      summary: 'Show only the newest N versions.',
      exclusive: ['restore', 'erase'],
    }),
    restore: Flags.string({
      helpValue: 'VERSION',
      summary: 'Bring back the record as version N left it, as it was "before-N", or the "previous" one.',
      exclusive: ['erase'],
    }),
    'dry-run': Flags.boolean({
      summary: 'Show what --restore would change, and change nothing.',
      dependsOn: ['restore'],
    }),
    'with-access': { ...withAccessFlag, dependsOn: ['restore'] },
    erase: Flags.boolean({ summary: 'Erase the history of the handle for good, as a server admin.' }),
    yes: yesFlag,
    ...clientFlags,
    ...identityFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(History);
    const { eraseHistory, restoreVersion, showHistory } = await import('../history/history.ts');
    if (flags.restore !== undefined) await restoreVersion(args.handle, flags.restore, flags);
    else if (flags.erase) await eraseHistory(args.handle, flags);
    else await showHistory(args.handle, flags);
  }
}
