import { Flags } from '@oclif/core';
import { BaseCommand } from '../base-command.ts';
import { clientFlags, passphraseFlags, serverDirArg, serverDirOrDefault } from '../flags.ts';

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
    const { readServerDirectory } = await import('@hdl/directory');
    const { dumpFromPrimary } = await import('@hdl/replication');
    const { openResolver } = await import('../client-options.ts');
    const { passphraseAsker } = await import('../prompts.ts');
    const { CountingProgress } = await import('../counting-progress.ts');
    const directory = readServerDirectory(serverDirOrDefault(args.dir), { needsPull: true });
    const mayLookUp = flags.site !== undefined || !directory.settings.independent;
    const resolver = mayLookUp ? await openResolver(flags, { settings: directory.network }) : undefined;
    const progress = new CountingProgress();
    try {
      const { handles } = await dumpFromPrimary(directory, {
        merge: flags['no-delete'] === true,
        serviceHandle: flags['service-handle'],
        resolver,
        askPassphrase: passphraseAsker(flags),
        onProgress: (count) => progress.count('Receiving', count),
        warn: (message) => progress.warn(message),
      });
      progress.stop();
      this.log(`REDUMP FINISHED: ${handles} handles`);
    } catch (error) {
      progress.stop();
      this.log('REDUMP FAILED');
      throw error;
    } finally {
      resolver?.close();
    }
  }
}
