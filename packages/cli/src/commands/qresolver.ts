import { Args, Flags } from '@oclif/core';
import { AS_ADMIN } from '../shell/arguments.ts';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags, identityFlags } from '../shell/flags.ts';

const repeatable = { multiple: true, multipleNonGreedy: true } as const;

export default class Qresolver extends BaseCommand {
  static override summary = 'Show the values of a handle.';
  static override description =
    "A terminal gets a table, and a pipe the lines of Handle.Net's tool. With an identity, restricted values are shown too.";
  static override examples = [
    'hdl <%= command.id %> 20.1000/100',
    'hdl <%= command.id %> https://doi.org/10.1000/1 --type URL --json',
    `hdl <%= command.id %> 12345/report ${AS_ADMIN}`,
  ];
  static override enableJsonFlag = true;
  static override args = {
    handle: Args.string({
      required: true,
      description: 'A handle, also as hdl:..., doi:... or a proxy URL.',
      ignoreStdin: true,
    }),
  };
  static override flags = {
    type: Flags.string({ ...repeatable, char: 't', summary: 'Only this type. With a final dot, its subtypes too.' }),
    index: Flags.integer({ ...repeatable, char: 'i', min: 1, max: 2 ** 31 - 1, summary: 'Only this index.' }),
    authoritative: Flags.boolean({ summary: 'Ask a primary server, and no cache.' }),
    certified: Flags.boolean({ summary: 'Accept only replies that the server has signed.' }),
    ...clientFlags,
    ...identityFlags,
  };

  protected readonly alwaysTraces: boolean = false;

  async run(): Promise<object> {
    const { args, flags } = await this.parse(Qresolver);
    const { resolveHandle } = await import('../client/single-request.ts');
    return resolveHandle(args.handle, flags, this.alwaysTraces);
  }
}
