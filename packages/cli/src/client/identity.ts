import { inSource, parseReference, UsageError } from '@hdl/core';
import { type Credentials, readPrivateKeyFile } from '@hdl/core/node';
import { passphraseAsker, readSecretFile } from '../keys/passphrases.ts';

export interface IdentityFlagValues {
  readonly id?: string | undefined;
  readonly key?: string | undefined;
  readonly 'secret-file'?: string | undefined;
  readonly 'passphrase-file'?: string | undefined;
}

const HOW_TO_SIGN_IN = 'Give --id INDEX:HANDLE with --key FILE or --secret-file FILE.';

export async function optionalCredentials(flags: IdentityFlagValues): Promise<Credentials | undefined> {
  const { id, key, 'secret-file': secretFile } = flags;
  if (!id && !key && !secretFile) return undefined;
  if (id && !(key && secretFile)) {
    const identity = inSource('--id', () => parseReference(id));
    if (key) return { ...identity, key: await readPrivateKeyFile(key, () => passphraseAsker(flags)(key)) };
    if (secretFile) return { ...identity, secret: readSecretFile(secretFile) };
  }
  throw new UsageError('An identity needs a name and exactly one key.', { remedy: HOW_TO_SIGN_IN });
}

export async function requiredCredentials(flags: IdentityFlagValues): Promise<Credentials> {
  const credentials = await optionalCredentials(flags);
  if (!credentials) throw new UsageError('This command needs an identity.', { remedy: HOW_TO_SIGN_IN });
  return credentials;
}
