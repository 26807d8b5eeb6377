import { type KeyObject, X509Certificate } from 'node:crypto';
import type { TLSSocket } from 'node:tls';
import { MalformedError } from '@hdl/core';

export interface ClientCertificate {
  readonly id: string;
  readonly key: KeyObject;
}

const known = new WeakMap<TLSSocket, ClientCertificate>();

/** The identity that the connection's certificate claims, and the key that the handshake proved. */
export function certificateOf(socket: TLSSocket): ClientCertificate | undefined {
  if (known.has(socket)) return known.get(socket);
  const { raw, subject } = socket.getPeerCertificate() ?? {};
  if (!raw) return undefined;
  // Node gives an array for a name that is repeated.
  const names: Readonly<Record<string, string | string[] | undefined>> = { ...subject };
  const id = [names.UID ?? names.CN ?? names.O].flat().at(-1);
  if (!id) throw new MalformedError('The client certificate names no identity in UID, CN or O.');
  const certificate = { id, key: new X509Certificate(raw).publicKey };
  known.set(socket, certificate);
  return certificate;
}
