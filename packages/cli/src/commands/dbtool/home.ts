import { dirAnd, splitOperand } from '../../shell/arguments.ts';
import { BaseCommand } from '../../shell/base-command.ts';

export default class DbToolHome extends BaseCommand {
  static override summary = 'Make a server responsible for a prefix.';
  static override usage = 'dbtool home [DIR] PREFIX';
  static override examples = ['hdl dbtool home ./svr_1 0.NA/12345'];
  static override args = dirAnd('prefix', 'Such as 12345 or 0.NA/12345.');

  async run(): Promise<void> {
    const { args } = await this.parse(DbToolHome);
    const [dir, handle] = splitOperand(args.dir, args.prefix, 'the prefix');
    const { writing } = await import('../../database/stores.ts');
    const { setHomed } = await import('../../database/stores.ts');
    this.log(await writing(dir, 'dbtool', (writer) => setHomed(writer, { kind: 'home', handle })));
  }
}
