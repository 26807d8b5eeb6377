import { createResolver, expectReply, loadSite } from '@hdl/client';
import { HdlError, UsageError, type ValueReference } from '@hdl/core';
import { type AskPassphrase, type Credentials, readPrivateKeyFile } from '@hdl/core/node';
import { type PassphraseFlags, passphraseAsker } from '../keys/passphrases.ts';
import { say } from '../terminal/messages.ts';
import { askSecret } from '../terminal/questions.ts';

interface CheckpointArguments extends ValueReference {
  readonly site: string;
  readonly kind: string;
  readonly key: string;
}

/** Asks each server of the site in turn, also after one has failed. */
export async function checkpointSite(args: CheckpointArguments, flags: PassphraseFlags): Promise<void> {
  const { handle, index, kind, key } = args;
  const credentials: Credentials = { handle, index, ...(await readProof(kind, key, passphraseAsker(flags))) };
  const site = await loadSite(args.site);
  const resolver = createResolver({ sites: [site] });
  try {
    for (const [serverPosition, { address }] of site.servers.entries()) {
      console.log(`${'-'.repeat(60)}\nCheckpointing server ${serverPosition}: ${address}`);
      await resolver
        .send({ kind: 'backup' }, { credentials, serverPosition })
        .then((reply) => expectReply(reply, 'done'))
        .catch(reportAndGoOn);
    }
  } finally {
    resolver.close();
  }
}

async function readProof(kind: string, key: string, ask: AskPassphrase) {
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
  say(error.message);
  process.exitCode = 1;
}
