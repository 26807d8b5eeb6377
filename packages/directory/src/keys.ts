import { createPrivateKey, generateKeyPair, type KeyObject, X509Certificate } from 'node:crypto';
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { decodeText, HdlError, isTextFile, MalformedError, messageOf, tryDecode } from '@hdl/core';
import {
  type AskPassphrase,
  decodePublicKey,
  encodePrivateKeyFile,
  PRIVATE_FILE_MODE,
  readFileAs,
  readKeyFile,
  readPrivateKeyFile,
  readSmallFile,
  sameKey,
  writeFileAtomically,
} from '@hdl/core/node';
import { FileName } from './file-names.ts';
import { siteFileOf } from './site-record.ts';
import type { ServerDirectory } from './types.ts';

export interface CertificateChain {
  readonly pem: string;
  readonly leaf: X509Certificate;
}

export async function generateRsaKey(): Promise<KeyObject> {
  return (await promisify(generateKeyPair)('rsa', { modulusLength: 2048 })).privateKey;
}

/** Loads the server's key and its HTTPS certificate, which is made if there is none. May add warnings to the findings. */
export async function loadServerKeys(directory: ServerDirectory, ask: AskPassphrase): Promise<ServerKeys> {
  const file = join(directory.path, FileName.serverKey);
  const privateKey = await readPrivateKeyFile(file, () => ask(file));
  checkServerKey(directory, privateKey, file);
  return { privateKey, tls: await loadTls(directory, privateKey, ask) };
}

/** Takes either half of the server's key pair. */
export function checkServerKey({ path, server }: ServerDirectory, key: KeyObject, keyFile: string): void {
  const published = tryDecode(decodePublicKey, server.publicKey);
  if (published && sameKey(published, key)) return;
  const entry = `server ${server.serverId} in ${siteFileOf(path)}`;
  throw new HdlError('KEY_MISMATCH', `${keyFile} does not match the public key of ${entry}.`, {
    remedy:
      'Put back the key that belongs to this site record. If the key is meant to be new, run hdl setup-server ' +
      `again and send the new ${FileName.bundle} to your prefix administrator.`,
  });
}

export function readCertificateChain(file: string): CertificateChain {
  return readFileAs(file, (bytes) => {
    const text = isTextFile(bytes) ? decodeText(bytes).replace(/^[ \t]+/gm, '') : undefined;
    try {
      const leaf = new X509Certificate(text ?? bytes);
      return { pem: text ?? leaf.toString(), leaf };
    } catch (cause) {
      throw new MalformedError('This is not an X.509 certificate.', {
        cause,
        remedy: 'Put a PEM certificate or chain there, or delete the file to get a self-signed one.',
      });
    }
  });
}

async function loadTls(
  directory: ServerDirectory,
  serverKey: KeyObject,
  ask: AskPassphrase,
): Promise<ServerKeys['tls']> {
  const [file, keyFile] = [join(directory.path, FileName.certificate), join(directory.path, FileName.certificateKey)];
  const ownKey = existsSync(keyFile) ? await readCertificateKey(keyFile, ask) : undefined;
  const chain = existsSync(file) ? readCertificateChain(file) : undefined;
  if (chain?.leaf.publicKey.asymmetricKeyType === 'dsa') {
    directory.findings.warnings.push(`${file} is for a DSA key, which TLS no longer has. Delete or replace it.`);
  } else if (chain) {
    const key = [ownKey, serverKey].find((candidate) => candidate && sameKey(candidate, chain.leaf.publicKey));
    if (key) return { cert: chain.pem, key: toPem(key) };
    const keys = ownKey ? `${FileName.certificateKey} or ${FileName.serverKey}` : FileName.serverKey;
    throw new HdlError('KEY_MISMATCH', `The first certificate in ${file} is not for the key in ${keys}.`, {
      remedy: `Put its private key in ${FileName.certificateKey}, or delete it to get a self-signed one.`,
    });
  }

  let key = [ownKey, serverKey].find((candidate) => candidate?.asymmetricKeyType === 'rsa');
  if (!key) {
    key = await generateRsaKey();
    saveIfAbsent(directory, keyFile, await encodePrivateKeyFile(key), PRIVATE_FILE_MODE);
  }
  const { selfSignedCertificate } = await import('@hdl/core/node/certificates');
  const cert = await selfSignedCertificate(key);
  if (key === serverKey || key === ownKey || !ownKey) saveIfAbsent(directory, file, cert);
  return { cert, key: toPem(key) };
}

/** Certificate authorities mostly issue for elliptic-curve keys, which have no Handle form, so any PEM key is taken. */
async function readCertificateKey(file: string, ask: AskPassphrase): Promise<KeyObject> {
  const bytes = readSmallFile(file);
  try {
    return createPrivateKey({ key: bytes, passphrase: '' });
  } catch {
    return readPrivateKeyFile(file, () => ask(file));
  }
}

/** A directory that is read-only still serves, with a new certificate at each start. */
function saveIfAbsent({ findings }: ServerDirectory, file: string, content: Buffer | string, mode?: number): void {
  try {
    if (!existsSync(file)) writeFileAtomically(file, content, mode);
  } catch (error) {
    findings.warnings.push(`${messageOf(error)} It will be made anew at the next start.`);
  }
}

function toPem(key: KeyObject): string {
  return key.export({ format: 'pem', type: 'pkcs8' }).toString();
}

export interface ServerKeys {
  readonly privateKey: KeyObject;
  /** The HTTPS certificate or chain and its key, both PEM. */
  readonly tls: { readonly cert: string; readonly key: string };
}

export interface KeyFiles {
  readonly private: string;
  readonly public: string;
}

export const KEY_PAIRS = {
  server: { private: FileName.serverKey, public: FileName.serverPublicKey },
  admin: { private: FileName.adminKey, public: FileName.adminPublicKey },
  replication: { private: FileName.replicationKey, public: FileName.replicationPublicKey },
} as const satisfies Record<string, KeyFiles>;

/** Finds out which key a pair of files holds without a passphrase: from the private half if it can, else the public. */
export async function peekAtKey(path: string, files: KeyFiles): Promise<{ key: KeyObject; file: string } | undefined> {
  const locked = new Error('The key is encrypted.');
  for (const file of [join(path, files.private), join(path, files.public)].filter(existsSync)) {
    try {
      return { key: await readKeyFile(file, () => Promise.reject(locked)), file };
    } catch (error) {
      if (error !== locked) throw error;
    }
  }
  return undefined;
}
