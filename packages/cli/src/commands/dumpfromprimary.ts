import { Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags, passphraseFlags, serverDirArg, serverDirOrDefault } from '../shell/flags.ts';

export default class DumpFromPrimary extends BaseCommand {
  static override summary = 'Copy everything from its source into a stopped mirror.';
  static override description =
    'The old handles stay until the dump is complete. A dump that was interrupted goes on where it stopped. ' +
    '--site and --config-dir matter only for looking up the handle that lists the sources.';
  static override examples = [
    'hdl dumpfromprimary mirror',
    'hdl dumpfromprimary second_primary --no-delete --service-handle 0.NA/12345',
  ];
  static override args = { dir: serverDirArg };
  static override flags = {
    'no-delete': Flags.boolean({ summary: 'Keep the handles that the source does not have.' }),
    'service-handle': Flags.string({ helpValue: 'HANDLE', summary: 'Dump from a source that this handle lists too.' }),
    ...clientFlags,
    ...passphraseFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(DumpFromPrimary);
    const { redump } = await import('../migration/sites.ts');
    await redump(serverDirOrDefault(args.dir), flags);
  }
}
