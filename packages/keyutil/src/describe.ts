import { createHash, type KeyObject, randomBytes } from 'node:crypto';
import { existsSync, readdirSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { HdlError, hasCode, KeyScheme } from '@hdl/core';
import { publicKeyOf, readSmallFile, sameKey, signBytes, verifyBytes } from '@hdl/core/node';
import { type AskPassphrase, formOf, type KeyForm, openKey, openKeyFile } from './key-forms.ts';

export interface KeyFacts {
  readonly algorithm: string;
  readonly bits: number;
  /** The SHA-256 of the public key's SPKI. */
  readonly fingerprint: string;
}

/** The facts of the key itself are absent if it stayed locked. */
export interface KeyFileSummary extends Partial<KeyFacts> {
  readonly file: string;
  readonly kind: 'private' | 'public';
  readonly form: KeyForm;
  readonly encryption: string | null;
}

const SCHEME_NAMES: Readonly<Record<number, string>> = {
  [KeyScheme.aes]: 'aes',
  [KeyScheme.tripleDes]: '3des',
  [KeyScheme.desCbc]: 'des-cbc',
  [KeyScheme.desEcb]: 'des-ecb',
};
const KEY_FILE_NAME = /\.(bin|pem|jwk|key)$/i;
const MAX_KEY_FILE_BYTES = 65_536;

export function describeKey(key: KeyObject): KeyFacts {
  const spki = publicKeyOf(key).export({ format: 'der', type: 'spki' });
  return {
    algorithm: String(key.asymmetricKeyType).toUpperCase(),
    bits: key.asymmetricKeyDetails?.modulusLength ?? 0,
    fingerprint: `SHA256:${createHash('sha256').update(spki).digest('hex')}`,
  };
}

/** A damaged private key can still hold the right public numbers, so it must also sign. */
export async function areAPair(first: KeyObject, second: KeyObject): Promise<boolean> {
  if (!sameKey(first, second)) return false;
  const challenge = randomBytes(32);
  const signs = async (key: KeyObject): Promise<boolean> => {
    const signature = await signBytes('sha256', challenge, key).catch(() => Buffer.alloc(0));
    return verifyBytes('sha256', challenge, publicKeyOf(key), signature);
  };
  return (await Promise.all([first, second].filter(({ type }) => type === 'private').map(signs))).every(Boolean);
}

/** Without `ask`, an encrypted key is described from the outside. */
export async function summarizeKeyFile(path: string, ask?: AskPassphrase): Promise<KeyFileSummary> {
  const file = readSmallFile(path);
  let encryption: string | null = null;
  const unlock: AskPassphrase = async (name) => {
    encryption = formOf(file) === 'pem' ? 'pem' : (SCHEME_NAMES[file.readUInt32BE()] ?? null);
    if (!ask) throw new HdlError('NO_PASSPHRASE', 'The key is encrypted.');
    return ask(name);
  };
  try {
    const { key, form } = await openKey(file, path, unlock);
    return { file: path, kind: key.type === 'public' ? 'public' : 'private', form, encryption, ...describeKey(key) };
  } catch (error) {
    if (!hasCode(error, 'NO_PASSPHRASE')) throw error;
    return { file: path, kind: 'private', form: formOf(file), encryption };
  }
}

/** The keys in these folders. No passphrase is asked for. */
export async function findKeyFiles(folders: readonly string[]): Promise<KeyFileSummary[]> {
  const paths = folders
    .filter((folder) => existsSync(folder) && statSync(folder).isDirectory())
    .flatMap((folder) => readdirSync(folder).map((name) => join(folder, name)))
    .filter((path) => KEY_FILE_NAME.test(path) && existsSync(path) && statSync(path).size <= MAX_KEY_FILE_BYTES);
  const skipOtherFiles = (error: unknown): [] => {
    if (error instanceof HdlError) return [];
    throw error;
  };
  return (await Promise.all([...new Set(paths)].map((path) => summarizeKeyFile(path).catch(skipOtherFiles)))).flat();
}

/** Throws unless the files hold two halves of one pair, or the same half twice. */
export async function checkPair(
  firstFile: string,
  secondFile: string,
  ask: AskPassphrase,
): Promise<{ relation: string; fingerprint: string }> {
  const { key: first } = await openKeyFile(firstFile, ask);
  const { key: second } = await openKeyFile(secondFile, ask);
  const { fingerprint } = describeKey(first);
  if (await areAPair(first, second))
    return { relation: first.type === second.type ? `the same ${first.type} key` : 'a pair', fingerprint };
  const other = describeKey(second).fingerprint;
  const reason =
    other === fingerprint ? 'The private key is damaged.' : `Their fingerprints are\n${fingerprint}\n${other}`;
  throw new HdlError('NOT_A_PAIR', `${firstFile} and ${secondFile} are not a pair. ${reason}`);
}
