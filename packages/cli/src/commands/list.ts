import { Flags } from '@oclif/core';
import { AS_ADMIN, AUTH_HELP, AUTH_USAGE, onlyOperand, takeIdentity } from '../shell/arguments.ts';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags, identityFlags } from '../shell/flags.ts';

export default class List extends BaseCommand {
  static override summary = 'List the handles under a prefix.';
  static override description = `PREFIX is 12345 or 0.NA/12345. ${AUTH_HELP}`;
  static override usage = `list [-s] ${AUTH_USAGE} PREFIX`;
  static override examples = ['hdl list 0.NA/12345 300 admpriv.bin 12345', `hdl list -s 12345 ${AS_ADMIN}`];
  static override enableJsonFlag = true;
  static override strict = false;
  static override flags = {
    'show-values': Flags.boolean({ char: 's', summary: "Show each handle's public values too." }),
    ...clientFlags,
    ...identityFlags,
  };

  async run(): Promise<void> {
    const parsed = await this.parse(List);
    const { flags, operands } = takeIdentity(parsed.argv, parsed.flags);
    const { listHandles } = await import('../client/list.ts');
    await listHandles(onlyOperand(operands, List.usage), flags);
  }
}
