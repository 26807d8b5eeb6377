import { Flags } from '@oclif/core';
import { BaseCommand } from '../shell/base-command.ts';
import { serverDirArg, serverDirOrDefault } from '../shell/flags.ts';

const variableOf = (name: string): string => `HDL_${name.toUpperCase().replaceAll('-', '_')}`;
const text = (name: string, helpValue: string, summary: string) =>
  Flags.string({ env: variableOf(name), helpValue, summary });
const toggle = (name: string, summary: string, allowNo = false) =>
  Flags.boolean({ env: variableOf(name), summary, allowNo });

export default class SetupServer extends BaseCommand {
  static override summary = 'Make a server directory: its configuration, keys and site record.';
  static override description =
    'Asks for whatever no flag or variable gives. Without a terminal it reads one line for each question, in the ' +
    "order of Handle.Net's hdl-setup-server. Keys and handles that exist are kept, and any file that is replaced " +
    'stays as NAME.before_setup.';
  static override examples = [
    'hdl setup-server svr_1',
    'hdl setup-server svr_1 --yes --independent --prefix 12345',
    'hdl setup-server /data --yes --prefix 12345 --address 192.0.2.1 --server-key server.pem --admin-key admin.pem',
    'hdl setup-server mirror --mirror --source 192.0.2.1:2641',
  ];
  static override args = { dir: serverDirArg };
  static override flags = {
    yes: Flags.boolean({
      char: 'y',
      env: 'HDL_YES',
      summary: 'Ask nothing, and take the default of what is not given.',
    }),
    primary: toggle('primary', 'A server that takes changes. This is the default.'),
    mirror: toggle('mirror', 'A server that copies a primary.'),
    caching: toggle('caching', 'A server that stores no handles, and resolves those of others.'),
    independent: toggle('independent', 'Never contact the root. The administrator is 300:PREFIX/ADMIN, stored here.'),
    prefix: text('prefix', 'PREFIX', 'The prefix to serve. Default: a placeholder, or 12345 if independent.'),
    admin: text('admin', 'INDEX:HANDLE', "The administrator, and a mirror's identity. Default: 300:0.NA/PREFIX."),
    source: text('source', 'DIR|SITEFILE|HOST:PORT', 'The site that a mirror copies.'),
    address: text(
      'address',
      'ADDRESS',
      "Where clients reach it. Default: this machine's, or 127.0.0.1 if independent.",
    ),
    'bind-address': text('bind-address', 'ADDRESS', 'Where it listens. Default: --address if local, else everywhere.'),
    'dual-stack': toggle('dual-stack', 'Serve on both IPv6 and IPv4.', true),
    'ipv6-address': text('ipv6-address', 'ADDRESS', 'Where clients reach a dual-stack server by IPv6.'),
    'ipv6-bind-address': text('ipv6-bind-address', 'ADDRESS', 'Where a dual-stack server listens for IPv6.'),
    port: text('port', 'PORT', 'The TCP and UDP port. Default: 2641.'),
    'http-port': text('http-port', 'PORT', 'The HTTP and HTTPS port. Default: 8000.'),
    'no-udp': toggle('no-udp', 'Neither serve nor send UDP.'),
    'log-accesses': toggle('log-accesses', 'Write access.log. Default: yes.', true),
    'log-rotation': text(
      'log-rotation',
      'never|monthly|weekly|daily',
      'When to start new log files. Default: monthly.',
    ),
    serial: text('serial', 'NUMBER', 'The serial number of the site record. Default: the present one, or 1.'),
    description: text('description', 'TEXT', 'Goes into the site record.'),
    organization: text('organization', 'NAME', 'For the prefix administrator, like the contact flags.'),
    'contact-name': text('contact-name', 'NAME', 'A person to contact.'),
    'contact-phone': text('contact-phone', 'NUMBER', 'A telephone number.'),
    'contact-email': text('contact-email', 'ADDRESS', 'An email address.'),
    'server-key': text('server-key', 'FILE', 'A private key to use, in Handle, PEM or JWK form. PEM text serves too.'),
    'admin-key': text('admin-key', 'FILE', "The same for the administrator's key, or a mirror's replication key."),
    'replace-keys': toggle('replace-keys', 'Replace the keys that the directory has.', true),
    encrypt: toggle('encrypt', 'Encrypt the keys. Default with --yes: only if a passphrase is given.', true),
    'passphrase-file': text('passphrase-file', 'FILE', 'Holds the passphrase of the keys. HDL_PASSPHRASE serves too.'),
    'admin-passphrase-file': text('admin-passphrase-file', 'FILE', 'Holds another passphrase for --admin-key.'),
  };

  async run(): Promise<void> {
    const { args, flags } = await this.parse(SetupServer);
    const { setUp } = await import('../server/setup.ts');
    await setUp(serverDirOrDefault(args.dir), flags);
  }
}
