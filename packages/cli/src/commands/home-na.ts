import { isIP } from 'node:net';
import { UsageError } from '@hdl/core';
import { AS_ADMIN, AUTH_HELP, AUTH_USAGE, parsePort, takeIdentity, wrongArguments } from '../shell/arguments.ts';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags, identityFlags } from '../shell/flags.ts';

const LOOKS_LIKE_NAME = /^[^/]*[a-z][^/]*$/i;

export default class HomeNa extends BaseCommand {
  static override summary = 'Make a site responsible for prefixes.';
  static override description =
    `Homes each prefix on every server of the primary site at ADDRESS and PORT, or of the one named by --site. ${AUTH_HELP}`;
  static override usage = `home-na ${AUTH_USAGE} [ADDRESS PORT] PREFIX...`;
  static override examples = [
    'hdl home-na 0.NA/12345 300 admpriv.bin 127.0.0.1 2641 0.NA/12345',
    `hdl home-na 12345.1 ${AS_ADMIN}`,
  ];
  static override strict = false;
  static override flags = { ...clientFlags, ...identityFlags };

  async run(): Promise<void> {
    const parsed = await this.parse(HomeNa);
    const { flags, operands } = takeIdentity(parsed.argv, parsed.flags);
    const [address = '', port = '', ...rest] = operands;
    // A site may come from HDL_SITE, and bare prefixes are numbers too, so an address is told by its look.
    const hasAddress = !flags.site || isIP(address) !== 0 || (LOOKS_LIKE_NAME.test(address) && /^\d+$/.test(port));
    if (hasAddress && port.includes('/')) {
      throw new UsageError('The port is missing.', {
        remedy: `Put it after the address, like: ${address} 2641 ${port}`,
      });
    }
    const prefixes = hasAddress ? rest : operands;
    if (prefixes.length === 0) throw wrongArguments(HomeNa.usage);
    const { homePrefixes } = await import('../client/single-request.ts');
    await homePrefixes(flags.site && !hasAddress ? flags.site : { address, port: parsePort(port) }, prefixes, flags);
  }
}
