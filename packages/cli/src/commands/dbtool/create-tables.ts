import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../../shell/base-command.ts';
import { serverDirOrDefault } from '../../shell/flags.ts';

export default class DbToolCreateTables extends BaseCommand {
  static override summary = 'Create the tables of a PostgreSQL, MySQL or MariaDB store.';
  static override description = 'The database must exist. A table that exists is left as it is.';
  static override examples = [
    'hdl dbtool create-tables ./svr_1',
    'hdl dbtool create-tables ./svr_1 --log',
    'hdl dbtool create-tables --print postgresql --log',
  ];
  static override args = {
    store: Args.string({
      description: "A server directory or a database's URL. Default: the usual server directory.",
      ignoreStdin: true,
    }),
  };
  static override flags = {
    log: Flags.boolean({ summary: 'Also create the tables of the change log, for servers that share the database.' }),
    print: Flags.option({ options: ['postgresql', 'mysql'] as const })({
      summary: 'Connect to nothing: print the statements for this kind of database.',
    }),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(DbToolCreateTables);
    const { createSqlTables, sqlTableStatements } = await import('@hdl/storage');
    const { storeConfigOfPlace } = await import('@hdl/dbtool');
    if (flags.print) return this.log(`${sqlTableStatements(flags.print, flags).join(';\n')};`);
    const created = await createSqlTables(storeConfigOfPlace(serverDirOrDefault(args.store), false), flags);
    this.log(created.length > 0 ? `Created the tables ${created.join(', ')}.` : 'All tables exist already.');
  }
}
