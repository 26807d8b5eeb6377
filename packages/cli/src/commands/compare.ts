import { Args, Flags } from '@oclif/core';
import { BaseCommand } from '../base-command.ts';
import { identityFlags } from '../flags.ts';

const LABELS = { onlyFirst: 'only-first', onlySecond: 'only-second', differs: 'differs' };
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
    const { printable } = await import('@hdl/core');
    const { compareSites } = await import('@hdl/dbtool/migration');
    const { CountingProgress } = await import('../counting-progress.ts');
    const { requiredCredentials } = await import('../identity.ts');
    const { JsonReport } = await import('../json-report.ts');
    const { printLines } = await import('../terminal.ts');
    const progress = new CountingProgress();
    const options = {
      credentials: await requiredCredentials(flags),
      caseSensitive: flags['case-sensitive'] === true,
      onProgress: (site: string, handles: number) => progress.count(`Reading ${site}`, handles),
      warn: (message: string) => progress.warn(message),
    };
    await compareSites([args.first, args.second], options, async ({ counts: [first, second], differences }) => {
      progress.stop();
      const report = flags.json ? new JsonReport('differences') : undefined;
      let count = 0;
      for await (const found of differences) {
        count += found.length;
        const rows = found.map(({ kind, of, name }) => ({ kind: LABELS[kind], of, name }));
        await (report?.add(rows) ?? printLines(rows.map(({ kind, of, name }) => `${kind}\t${of}\t${printable(name)}`)));
      }
      await report?.end({ first, second, differences: count });
      progress.say(`${args.first} has ${first} handles and ${args.second} has ${second}. Differences: ${count}.`);
      if (count > 0) process.exitCode = 1;
    }).finally(() => progress.stop());
  }
}
