import type { KeyObject } from 'node:crypto';
import { decodeText, HdlError, inSource, isTextFile, KeyScheme, UsageError } from '@hdl/core';
import {
  decodeKeyFile,
  encodePrivateKeyFile,
  encodePublicKey,
  keyToJwk,
  PRIVATE_FILE_MODE,
  readSmallFile,
  writeFileAtomically,
} from '@hdl/core/node';
import { encodePem } from './pem.ts';

const KEY_FORMS = ['handle', 'pem', 'jwk'] as const;
export type KeyForm = (typeof KEY_FORMS)[number];

export interface OpenedKey {
  readonly key: KeyObject;
  readonly form: KeyForm;
}

/** Called only for a key that is encrypted. */
export type AskPassphrase = (name: string) => Promise<Buffer>;

export function parseKeyForm(text: string): KeyForm {
  const form = KEY_FORMS.find((candidate) => candidate === text.toLowerCase());
  if (!form) throw new UsageError(`"${text}" is not a key format. Choose one of: ${KEY_FORMS.join(', ')}.`);
  return form;
}

export function formOf(file: Buffer): KeyForm {
  if (!isTextFile(file)) return 'handle';
  return decodeText(file).trimStart().startsWith('{') ? 'jwk' : 'pem';
}

export async function openKey(file: Buffer, name: string, ask: AskPassphrase): Promise<OpenedKey> {
  try {
    return { key: await decodeKeyFile(file, () => ask(name)), form: formOf(file) };
  } catch (error) {
    return inSource(name, () => {
      throw error;
    });
  }
}

export function openKeyFile(path: string, ask: AskPassphrase): Promise<OpenedKey> {
  return openKey(readSmallFile(path), path, ask);
}

/** To be called before a passphrase is asked for in vain. */
export function checkEncryptable(form: KeyForm, scheme: number = KeyScheme.aes): void {
  if (form === 'handle' || (form === 'pem' && scheme === KeyScheme.aes)) return;
  const problem = form === 'jwk' ? 'A key in JWK form cannot be encrypted.' : 'A key in PEM form has no such scheme.';
  throw new HdlError('NOT_ENCRYPTABLE', problem, { remedy: 'Convert it with: hdl convert-key --format handle' });
}

/** The text forms come as a string. `scheme` is one of `KeyScheme`, for the Handle form. */
export async function encodeKey(
  key: KeyObject,
  form: KeyForm,
  passphrase?: Buffer,
  scheme?: number,
): Promise<Buffer | string> {
  if (passphrase) checkEncryptable(form, scheme);
  switch (form) {
    case 'handle':
      return key.type === 'public' ? encodePublicKey(key) : encodePrivateKeyFile(key, passphrase, scheme);
    case 'pem':
      return encodePem(key, passphrase);
    case 'jwk':
      return JSON.stringify(keyToJwk(key), null, 2);
  }
}

export async function rewriteKeyFile(
  path: string,
  { key, form }: OpenedKey,
  passphrase: Buffer | undefined,
  scheme: number,
): Promise<void> {
  // A PEM file may hold certificates beside its key.
  const text = form === 'pem' ? decodeText(readSmallFile(path)) : '';
  const certificates = text.match(/-----BEGIN CERTIFICATE-----[^-]*-----END CERTIFICATE-----/g) ?? [];
  const parts = [await encodeKey(key, form, passphrase, scheme), ...certificates.map((pem) => `${pem}\n`)];
  writeFileAtomically(path, Buffer.concat(parts.map((part) => Buffer.from(part))), PRIVATE_FILE_MODE);
}
