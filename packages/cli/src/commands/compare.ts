import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { identityFlags } from '../shell/flags.ts';

const AS_ADMIN = '--id 300:0.NA/12345 --key svr_1/admpriv.bin';
const siteArg = (description: string) => Args.string({ required: true, description, ignoreStdin: true });

export default class Compare extends BaseCommand {
  static override summary = 'List the handles that differ between two running sites.';
  static override description =
    'Takes a dump from every server of both, so private values, timestamps and homed prefixes count too, and the ' +
    'identity must be among the "server_admins" or "replication_admins" of each. A line has only-first, only-second ' +
    'or differs; handle or prefix; and the name. The exit status is 1 if anything differs.';
  static override examples = [
    `hdl compare svr_1 mirror ${AS_ADMIN}`,
    `hdl compare 192.0.2.1:2641 192.0.2.2:2641 ${AS_ADMIN} --json`,
  ];
  static override enableJsonFlag = true;
  static override args = {
    first: siteArg('A server directory, a site file or HOST:PORT.'),
    second: siteArg('The site to compare it with.'),
  };
  static override flags = {
    'case-sensitive': Flags.boolean({ summary: 'For sites with "case_sensitive" on.' }),
    ...identityFlags,
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(Compare);
    const { compare } = await import('../migration/sites.ts');
    if (!(await compare([args.first, args.second], flags))) process.exitCode = 1;
  }
}
