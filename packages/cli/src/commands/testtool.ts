import type { Report } from '@hdl/testtool';
import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags, identityFlags } from '../shell/flags.ts';

export default class Testtool extends BaseCommand {
  static override summary = 'Test a server or a service, and say how to fix what is wrong.';
  static override description = `client: try each interface of the root, or of the service of a prefix.

server: try each interface of the site record, and look for mistakes in the directory, the running server and the prefix record.

write: create, change and delete a test handle, as the server admin whose key is admpriv.bin.

all: server, write, and client for the root unless the service is independent.`;
  static override examples = [
    'hdl testtool all',
    'hdl testtool server /hs/svr_1',
    'hdl testtool write /hs/svr_1 --key ~/admpriv.bin',
    'hdl testtool client 0.NA/12345',
  ];
  static override enableJsonFlag = true;
  static override args = {
    mode: Args.string({ required: true, ignoreStdin: true, description: 'client, server, write or all.' }),
    target: Args.string({
      ignoreStdin: true,
      description: 'For client a prefix. Otherwise a server directory or its config.dct; by default as for hdl server.',
    }),
  };
  static override flags = {
    timeout: Flags.integer({
      default: 3000,
      min: 1,
      max: 600_000,
      helpValue: 'MS',
      summary: 'How long to wait for an interface.',
    }),
    prefix: Flags.string({
      helpValue: 'PREFIX',
      summary: 'Where the test handle goes. Default: the first in config.dct.',
    }),
    ...clientFlags,
    ...identityFlags,
  };

  async run(): Promise<{ passed: boolean; tests: Report[] }> {
    const { args, flags } = await this.parse(Testtool);
    const { runTests } = await import('../testtool/run.ts');
    const result = await runTests(args.mode, args.target, flags);
    if (!result.passed) process.exitCode = 1;
    return result;
  }
}
