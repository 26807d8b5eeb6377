import { createPrivateKey } from 'node:crypto';
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import { join, resolve } from 'node:path';
import { type ConnectionOptions, checkServerIdentity } from 'node:tls';
import { HdlError, messageOf } from '@hdl/core';
import { readSmallFile } from '@hdl/core/node';
import type { DatabaseUrl } from './jdbc-url.ts';

const PEM_START = '-----BEGIN';

/** Reads the files that the URL names, relative to the server directory, and gives the TLS options for a host. */
export function readTlsOptions(url: DatabaseUrl, directory: string): (host: string) => ConnectionOptions {
  const read = (option: string): Buffer | undefined => {
    const value = url.options.get(option);
    if (!value || url.tls === 'disable') return undefined;
    return value.startsWith(PEM_START) ? Buffer.from(value) : readSmallFile(resolve(directory, value));
  };
  const usualRoot = join(homedir(), '.postgresql', 'root.crt');
  const hasUsualRoot = url.dialect === 'postgresql' && existsSync(usualRoot);
  const ca = read('sslrootcert') ?? read('serversslcert') ?? (hasUsualRoot ? readSmallFile(usualRoot) : undefined);
  const keyFile = read('sslkey');
  const identity = keyFile && { cert: read('sslcert'), key: toPem(keyFile, url.options.get('sslpassword')) };
  return (host) => ({
    ...identity,
    ca,
    rejectUnauthorized: url.tls.startsWith('verify'),
    checkServerIdentity: (_, certificate) =>
      url.tls === 'verify-full' ? checkServerIdentity(host, certificate) : undefined,
  });
}

/** PostgreSQL's JDBC driver wants its key as PKCS#8 in DER. */
function toPem(key: Buffer, passphrase: string | undefined): string | Buffer {
  try {
    const form = key.includes(PEM_START) ? {} : ({ format: 'der', type: 'pkcs8' } as const);
    return createPrivateKey({ key, passphrase, ...form }).export({ format: 'pem', type: 'pkcs8' });
  } catch (cause) {
    throw new HdlError('BAD_CONFIGURATION', `The sslkey of the database URL cannot be read: ${messageOf(cause)}.`, {
      cause,
      remedy: 'Give a PEM or PKCS#8 key, and its passphrase as sslpassword.',
    });
  }
}
