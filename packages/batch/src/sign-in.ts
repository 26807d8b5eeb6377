import { HdlError } from '@hdl/core';
import { type AskPassphrase, type Credentials, readPrivateKeyFile } from '@hdl/core/node';
import { reasonOf } from './formats/fields.ts';
import type { AuthenticateEntry, InvalidEntry } from './formats/index.ts';

/** Loads the key that an AUTHENTICATE names. A key that cannot be used makes the entry invalid. */
export async function signIn(
  { identity, proof, line }: AuthenticateEntry,
  ask: AskPassphrase | undefined,
): Promise<Credentials | InvalidEntry> {
  if ('secret' in proof) return { ...identity, secret: proof.secret };
  const passphrase = async (): Promise<Buffer> => {
    if (proof.passphrase) return proof.passphrase;
    if (ask) return ask(proof.keyFile);
    throw new HdlError('NO_PASSPHRASE', 'The key is encrypted.', {
      remedy: 'Write KEYFILE|PASSPHRASE, or give --passphrase-file.',
    });
  };
  try {
    return { ...identity, key: await readPrivateKeyFile(proof.keyFile, passphrase) };
  } catch (error) {
    return { kind: 'invalid', line, reason: `error in authentication: ${reasonOf(error)}`, endsIdentity: true };
  }
}
