// Checks proofs against stored keys, for every way of logging in.

import { type KeyObject, randomBytes } from 'node:crypto';
import {
  andThen,
  CURRENT_VERSION,
  decodeSite,
  errorLine,
  Flag,
  filterValues,
  foldCase,
  formatReference,
  type HandleValue,
  hasType,
  type MaybePromise,
  messageOf,
  type Refusal,
  ResponseCode,
  refuse,
  sortedByIndex,
  tryDecode,
  type ValueReference,
} from '@hdl/core';
import {
  decodePublicKey,
  encodeSecretProof,
  equalInConstantTime,
  MacCode,
  type SecretProof,
  sameKey,
  secretMac,
  verifySecretProof,
} from '@hdl/core/node';
import { ownCopy } from '../limits/own-copy.ts';
import { TooBusyError, WorkQueue } from '../limits/work-queue.ts';
import { askElsewhere, CERTIFIED_AND_PUBLIC, type Holder, holderOf, lookUp, lookupDeadline } from './lookups.ts';
import type { ServerParts } from './parts.ts';
import type { Templates } from './templates/index.ts';
import type { ProvenCaller } from './types.ts';

export interface SecretAnswer {
  readonly nonce: Buffer;
  /** The request digest, or over REST the client's nonce. */
  readonly digest: Buffer;
  readonly proof: SecretProof;
  /** Senders take turns, so that one's guesses do not hold up another's login. */
  readonly sender?: string;
}

type Proving = Promise<ProvenCaller | Refusal>;

/** With index 0 every key of the handle is tried, and a stranger chooses the handle. */
const MAX_KEYS_TRIED = 64;

function failed(identity: ValueReference): Refusal {
  const name = formatReference(identity).slice(0, 200);
  return refuse('authenticationFailed', `The key or secret does not match the one at ${name}, or there is none.`);
}

function publicKeysIn(value: HandleValue): KeyObject[] {
  const encoded = hasType(value, 'HS_SITE')
    ? (tryDecode(decodeSite, value.data)?.servers ?? []).map((server) => server.publicKey)
    : [value.data];
  return encoded.slice(0, MAX_KEYS_TRIED).flatMap((bytes) => tryDecode(decodePublicKey, bytes) ?? []);
}

export class Identities {
  private readonly parts: ServerParts;
  private readonly templates: Templates;
  /** Leaves half of Node's thread pool to signing and to the logs. */
  private readonly checks = new WorkQueue({ running: 2, waiting: 1024 });

  constructor(parts: ServerParts, templates: Templates) {
    this.parts = parts;
    this.templates = templates;
  }

  /** Given index 0, the caller acts as the index of the key that fits. */
  provePublicKey(identity: ValueReference, fits: (key: KeyObject) => MaybePromise<boolean>): Proving {
    return this.proveByKeys(identity, ['HS_PUBKEY'], fits);
  }

  /** A client certificate may also hold the key of a server in a site record. */
  proveCertificate(identity: ValueReference, presented: KeyObject): Proving {
    return this.proveByKeys(identity, ['HS_PUBKEY', 'HS_SITE'], (key) => sameKey(key, presented));
  }

  proveSecret(identity: ValueReference, answer: SecretAnswer): Proving {
    const data = Buffer.concat([answer.nonce, answer.digest]);
    return this.proveBySecrets(
      identity,
      (secret) => verifySecretProof(secret, data, answer.proof),
      async () => answer,
      answer.sender,
    );
  }

  /** A password for another service's identity never leaves this server: that service gets a MAC. */
  provePassword(identity: ValueReference, password: Buffer): Proving {
    const makeAnswer = async (): Promise<SecretAnswer> => {
      // The one MAC that servers of every version verify.
      const [nonce, digest, code] = [randomBytes(16), randomBytes(20), MacCode.sha1];
      return {
        nonce,
        digest,
        proof: { code, mac: await secretMac(password, Buffer.concat([nonce, digest]), { code }) },
      };
    };
    return this.proveBySecrets(
      identity,
      async (secret) => secret.length > 0 && equalInConstantTime(secret, password),
      makeAnswer,
    );
  }

  /** Whether the key with which a caller logged in is still the stored one. */
  stillHolds({ evidence }: ProvenCaller): MaybePromise<boolean> {
    if (!evidence) return true;
    const isSameKey = ({ index, type, data }: HandleValue): boolean =>
      index === evidence.index && type === evidence.type && data.equals(evidence.data);
    return andThen(this.templates.readForKeys(evidence.handle), (values) => values?.some(isSameKey) ?? false);
  }

  /** The protocol version of the oldest site that might be asked to verify this identity's secret. */
  async verifierVersion({ handle }: ValueReference): Promise<number> {
    try {
      const holder = await holderOf(this.parts, handle);
      const sites =
        holder.kind === 'elsewhere' ? await holder.resolver.sitesFor(handle, { signal: lookupDeadline() }) : [];
      return Math.min(CURRENT_VERSION, ...sites.map((site) => site.protocolVersion));
    } catch {
      return CURRENT_VERSION;
    }
  }

  private proveByKeys(
    identity: ValueReference,
    types: readonly string[],
    fits: (key: KeyObject) => MaybePromise<boolean>,
  ): Proving {
    return this.prove(identity, async (holder) => {
      const value = await this.findKey(identity, holder, types, async (candidate) => {
        for (const key of publicKeysIn(candidate)) if (await fits(key)) return true;
        return false;
      });
      return (
        value && proven({ handle: identity.handle, index: value.index }, holder.kind === 'here' ? value : undefined)
      );
    });
  }

  private proveBySecrets(
    identity: ValueReference,
    fits: (secret: Buffer) => Promise<boolean>,
    answerForOthers: () => Promise<SecretAnswer>,
    sender = '',
  ): Proving {
    return this.prove(identity, async (holder) => {
      if (holder.kind !== 'elsewhere') {
        const value = await this.findKey(identity, holder, ['HS_SECKEY'], ({ data }) => fits(data), sender);
        return value && proven(identity, value);
      }
      const { nonce, digest, proof } = await answerForOthers();
      const reply = await askElsewhere(
        holder.resolver,
        { kind: 'verifyChallenge', ...identity, nonce, digest, proof: encodeSecretProof(proof) },
        { flags: CERTIFIED_AND_PUBLIC | Flag.requestDigest },
      );
      if (reply.kind === 'refusal' && reply.code < ResponseCode.handleNotFound) throw new Error(errorLine(reply));
      return reply.kind === 'verified' && reply.valid ? proven(identity, undefined) : undefined;
    });
  }

  private async findKey(
    { handle, index }: ValueReference,
    holder: Holder,
    types: readonly string[],
    fits: (value: HandleValue) => Promise<boolean>,
    sender = '',
  ): Promise<HandleValue | undefined> {
    const filter =
      index === 0 ? { indexes: [], types: types.map((type) => `${type}.`) } : { indexes: [index], types: [] };
    const values = sortedByIndex(
      holder.kind === 'here'
        ? filterValues((await this.templates.readForKeys(handle)) ?? [], filter)
        : await lookUp(this.parts, holder, handle, filter),
    );
    const keys = values.filter((value) => types.some((type) => hasType(value, type)));
    const lane = `${sender} ${types} ${foldCase(handle)}`;
    for (const key of keys.slice(0, MAX_KEYS_TRIED)) if (await this.checks.run(() => fits(key), lane)) return key;
    return undefined;
  }

  private async prove(
    identity: ValueReference,
    attempt: (holder: Holder) => Promise<ProvenCaller | undefined>,
  ): Proving {
    // A name that is not UTF-8 would reach the store as the name of another handle.
    if (!identity.handle.isWellFormed() || !identity.handle.includes('/')) return failed(identity);
    let holder: Holder | undefined;
    try {
      holder = await holderOf(this.parts, identity.handle);
      return (await attempt(holder)) ?? failed(identity);
    } catch (error) {
      if (error instanceof TooBusyError) return refuse('tooBusy', error.message);
      const name = formatReference(identity).slice(0, 200);
      this.parts.logs.errors.warn(`The key of ${name} could not be checked: ${messageOf(error)}`);
      if (holder?.kind !== 'elsewhere')
        return refuse('serverError', 'The storage failed. The cause is in the error log.');
      return refuse(
        'authenticationError',
        `The key of ${name} could not be checked at its own service: ${messageOf(error)}`,
      );
    }
  }
}

function proven(identity: ValueReference, storedKey: HandleValue | undefined): ProvenCaller {
  const { handle, index } = identity;
  const evidence = storedKey && {
    handle,
    index: storedKey.index,
    type: storedKey.type,
    data: ownCopy(storedKey.data),
  };
  return { kind: 'proven', identity: { handle, index }, evidence };
}
