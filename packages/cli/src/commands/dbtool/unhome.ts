import { dirAnd, splitOperand } from '../../shell/arguments.ts';
import { BaseCommand } from '../../shell/base-command.ts';

export default class DbToolUnhome extends BaseCommand {
  static override summary = 'End the responsibility of a server for a prefix. Its handles stay in the store.';
  static override usage = 'dbtool unhome [DIR] PREFIX';
  static override examples = ['hdl dbtool unhome ./svr_1 0.NA/12345'];
  static override args = dirAnd('prefix', 'Such as 12345 or 0.NA/12345.');

  async run(): Promise<void> {
    const { args } = await this.parse(DbToolUnhome);
    const [dir, handle] = splitOperand(args.dir, args.prefix, 'the prefix');
    const { writing } = await import('../../database/stores.ts');
    const { setHomed } = await import('../../database/stores.ts');
    this.log(await writing(dir, 'dbtool', (writer) => setHomed(writer, { kind: 'unhome', handle })));
  }
}
