import { AS_ADMIN, AUTH_HELP, AUTH_USAGE, onlyOperand, takeIdentity } from '../shell/arguments.ts';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags, encodingFlag, identityFlags } from '../shell/flags.ts';

export default class Delete extends BaseCommand {
  static override summary = 'Delete the handles listed in a file.';
  static override description = `FILE has one handle on each line, and - is standard input. ${AUTH_HELP}`;
  static override usage = `delete ${AUTH_USAGE} FILE`;
  static override examples = [
    'hdl delete 0.NA/12345 300 admpriv.bin handles.txt',
    `echo 12345/report | hdl delete - ${AS_ADMIN}`,
  ];
  static override enableJsonFlag = true;
  static override strict = false;
  static override flags = { encoding: encodingFlag, ...clientFlags, ...identityFlags };

  async run(): Promise<void> {
    const parsed = await this.parse(Delete);
    const { flags, operands } = takeIdentity(parsed.argv, parsed.flags);
    const { deleteHandles } = await import('../client/delete.ts');
    await deleteHandles(onlyOperand(operands, Delete.usage), flags);
  }
}
