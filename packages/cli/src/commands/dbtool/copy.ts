import type { Copied } from '@hdl/storage';
import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../shell/base-command.ts';
import { yesFlag } from '../../shell/flags.ts';

const PLACE = "A server directory, a SQLite file, or a database's URL.";

export default class DbToolCopy extends BaseCommand {
  static override summary = 'Copy all handles and homed prefixes from one store into another, of any kind.';
  static override description =
    'The target gets all or nothing, and must be empty unless --replace is given. The source is only read. Stop its server first if the copy is to take its place.';
  static override examples = [
    'hdl dbtool copy ./svr_1 ./svr_postgres',
    'hdl dbtool copy postgresql://handles@localhost/handles ./svr_1 --replace',
  ];
  static override enableJsonFlag = true;
  static override args = {
    source: Args.string({ description: PLACE, required: true, ignoreStdin: true }),
    target: Args.string({ description: PLACE, required: true, ignoreStdin: true }),
  };
  static override flags = {
    replace: Flags.boolean({ summary: 'Delete what the target holds.' }),
    'case-sensitive': Flags.boolean({ summary: 'A source named by URL tells upper from lower case.' }),
    yes: yesFlag,
  };

  async run(): Promise<Copied> {
    const { args, flags } = await this.parse(DbToolCopy);
    const { copy } = await import('../../database/maintenance.ts');
    const copied = await copy(args.source, args.target, flags);
    this.log(`Copied ${copied.handles} handles and ${copied.prefixes} homed prefixes.`);
    return copied;
  }
}
