import { createHash, type KeyObject } from 'node:crypto';
import {
  encodeValue,
  foldCase,
  foldPrefix,
  type HandleRecord,
  type HandleValue,
  parseReference,
  tryDecode,
} from '@hdl/core';
import { ofTypes, ROOT_HANDLE } from '../lookup/service-values.ts';
import { type Claims, readClaims } from './claims.ts';

const SIGNATURE_TYPES = ['HS_SIGNATURE'];
const OLD_SIGNATURE_TYPES = ['10320/SIG.DIGEST', '10320/SIG.SIG'];
/** A digest leaves out a value's index and timestamp. */
const UNSIGNED_BYTES = 8;
/** Certificates come from the network, and may certify each other in a circle. */
const MAX_CERTIFICATES_TRIED = 100;

export interface TrustSources {
  readonly rootKeys: readonly KeyObject[];
  /** Gives the public values of a handle that may hold certificates. They need not be trusted. */
  valuesOf(handle: string): Promise<readonly HandleValue[]>;
}

/** The values of a record that no signature with a chain to a root key covers. */
export async function unsignedValues(record: HandleRecord, sources: TrustSources): Promise<HandleValue[]> {
  const { handle, values } = record;
  const exempt = foldCase(handle) === ROOT_HANDLE ? [...SIGNATURE_TYPES, ...OLD_SIGNATURE_TYPES] : SIGNATURE_TYPES;
  const unsigned = new Set(values.filter(({ type }) => !exempt.includes(foldCase(type))));
  const chains = new ChainSearch(handle, sources);
  for (const signature of ofTypes(values, SIGNATURE_TYPES).flatMap((value) => readClaims(value) ?? [])) {
    const covered = valuesCoveredBy(signature, record);
    if (covered.length > 0 && (await chains.reachesRoot(signature)))
      for (const value of covered) unsigned.delete(value);
  }
  return [...unsigned];
}

/** A signature holds as a whole or not at all, or else a forger could leave values out. */
function valuesCoveredBy({ subject, digests }: Claims, { handle, values }: HandleRecord): HandleValue[] {
  if (foldPrefix(subject) !== foldPrefix(handle)) return [];
  const covered = values.filter((value) =>
    digests.get(value.index)?.equals(createHash('sha256').update(encodeValue(value).subarray(UNSIGNED_BYTES)).digest()),
  );
  return new Set(covered.map(({ index }) => index)).size === digests.size ? covered : [];
}

class ChainSearch {
  private readonly handle: string;
  private readonly sources: TrustSources;
  private tried = 0;

  constructor(handle: string, sources: TrustSources) {
    this.handle = handle;
    this.sources = sources;
  }

  /** Every certificate on the way must be current, and give its key authority over the handle. */
  async reachesRoot(claims: Claims, inherited: readonly string[] = []): Promise<boolean> {
    if (!claims.isCurrent) return false;
    for (const key of this.sources.rootKeys) if (await claims.isSignedBy(key)) return true;
    const [place, ...further] = inherited.length > 0 ? inherited : claims.chain;
    for (const certificate of await this.certificatesOf(claims.issuer, place)) {
      if (++this.tried > MAX_CERTIFICATES_TRIED) return false;
      const { publicKey, issuer, subject } = certificate;
      if (!publicKey || issuer === subject || !certificate.mayVouchFor(this.handle)) continue;
      if ((await claims.isSignedBy(publicKey)) && (await this.reachesRoot(certificate, further))) return true;
    }
    return false;
  }

  /** `place` is `HANDLE` or `INDEX:HANDLE`. Without one, a key's certificates are in its own handle. */
  private async certificatesOf(identity: string, place: string | undefined): Promise<Claims[]> {
    const reference = tryDecode((text) => parseReference(text.toString()), Buffer.from(place ?? identity));
    if (!reference) return [];
    return ofTypes(await this.sources.valuesOf(reference.handle), ['HS_CERT'])
      .filter(({ index }) => !place || reference.index === 0 || index === reference.index)
      .flatMap((value) => readClaims(value) ?? [])
      .filter(({ subject }) => foldCase(subject) === foldCase(identity));
  }
}
