import { HdlError, MAX_INDEX, printable, UsageError } from '@hdl/core';
import { type Credentials, readPrivateKeyFile } from '@hdl/core/node';
import { Args } from '@oclif/core';
import { BaseCommand } from '../base-command.ts';
import { integerArg } from '../client/arguments.ts';
import { passphraseFlags } from '../flags.ts';
import { askSecret, passphraseAsker } from '../prompts.ts';

const required = { required: true, ignoreStdin: true } as const;

export default class DoCheckpoint extends BaseCommand {
  static override summary = 'Ask each server of a site to write a backup into its directory.';
  static override description = 'The identity must be in "server_admins" or "backup_admins".';
  static override examples = ['hdl docheckpoint svr_1/siteinfo.json 12345/ADMIN 300 PRIVATE svr_1/admpriv.bin'];
  static override args = {
    site: Args.string({ ...required, description: 'A site file, a server directory or HOST:PORT.' }),
    handle: Args.string({ ...required, description: "The identity's handle." }),
    index: integerArg({ ...required, description: "The identity's index.", min: 0, max: MAX_INDEX }),
    kind: Args.string({ ...required, description: 'PRIVATE or SECRET.' }),
    key: Args.string({ ...required, description: 'The private key file, or the secret itself, or - to ask for it.' }),
  };
  static override flags = passphraseFlags;

  async run(): Promise<void> {
    const { args, flags } = await this.parse(DoCheckpoint);
    const { handle, index, kind, key } = args;
    const credentials: Credentials = { handle, index, ...(await readProof(kind, key, passphraseAsker(flags))) };
    const { createResolver, expectReply, loadSite } = await import('@hdl/client');
    const site = await loadSite(args.site);
    const resolver = createResolver({ sites: [site] });
    try {
      for (const [serverPosition, { address }] of site.servers.entries()) {
        this.log(`${'-'.repeat(60)}\nCheckpointing server ${serverPosition}: ${address}`);
        await resolver
          .send({ kind: 'backup' }, { credentials, serverPosition })
          .then((reply) => expectReply(reply, 'done'))
          .catch(reportAndGoOn);
      }
    } finally {
      resolver.close();
    }
  }
}

async function readProof(kind: string, key: string, ask: ReturnType<typeof passphraseAsker>) {
  switch (kind.toUpperCase()) {
    case 'PRIVATE':
      return { key: await readPrivateKeyFile(key, () => ask(key)) };
    case 'SECRET':
      return { secret: key === '-' ? await askSecret('Secret key', 'Pipe it in.') : Buffer.from(key) };
    default:
      throw new UsageError('The fourth argument must be PRIVATE or SECRET.');
  }
}

function reportAndGoOn(error: unknown): void {
  if (!(error instanceof HdlError)) throw error;
  console.error(printable(error.message));
  process.exitCode = 1;
}
