import { AS_ADMIN, AUTH_HELP, AUTH_USAGE, onlyOperand, takeIdentity } from '../shell/arguments.ts';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags, identityFlags } from '../shell/flags.ts';

export default class Create extends BaseCommand {
  static override summary = 'Create a handle whose only value makes you its administrator.';
  static override description = AUTH_HELP;
  static override usage = `create ${AUTH_USAGE} HANDLE`;
  static override examples = [
    'hdl create 0.NA/12345 300 admpriv.bin 12345/report',
    `hdl create 12345/report ${AS_ADMIN}`,
  ];
  static override enableJsonFlag = true;
  static override strict = false;
  static override flags = { ...clientFlags, ...identityFlags };

  async run(): Promise<object> {
    const parsed = await this.parse(Create);
    const { flags, operands } = takeIdentity(parsed.argv, parsed.flags);
    const { createHandle } = await import('../client/single-request.ts');
    return createHandle(onlyOperand(operands, Create.usage), flags);
  }
}
