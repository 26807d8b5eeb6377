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
  handleKey,
  hasType,
  isPrefixHandle,
  type MaybePromise,
  messageOf,
  prefixHandleOf,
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
  Pace,
  type SecretProof,
  sameKey,
  secretMac,
  verifySecretProof,
} from '@hdl/core/node';
import { checkNameLength } from '../limits/names.ts';
import { ownCopy } from '../limits/own-copy.ts';
import { SenderQuota, senderOf } from '../limits/senders.ts';
import { TooBusyError, WorkQueue } from '../limits/work-queue.ts';
import { evidenceOf, holdsKey, remoteEvidence } from './evidence.ts';
import { askElsewhere, CERTIFIED_AND_PUBLIC, type Holder, holderOf, lookUp, lookupDeadline } from './lookups.ts';
import type { ServerParts } from './parts.ts';
import { isServedBySite } from './responsibility.ts';
import type { Templates } from './templates/index.ts';
import type { ProvenCaller } from './types.ts';

export interface SecretAnswer {
  readonly nonce: Buffer;
  /** The request digest, or over REST the client's nonce. */
  readonly digest: Buffer;
  readonly proof: SecretProof;
}

interface Login {
  readonly identity: ValueReference;
  readonly holder: Holder;
  readonly source: KeySource;
  readonly account: string;
  readonly sender: string;
}

interface KeySource {
  readonly name: string;
  readonly values: readonly HandleValue[];
  /** The identity is built from the record by a template. */
  readonly isBuilt: boolean;
}

type Proving = Promise<ProvenCaller | Refusal>;

/** With index 0 every key of the handle is tried, and a stranger chooses the handle. */
const MAX_KEYS_TRIED = 64;

/** A name that is not UTF-8 would reach the store as the name of another handle. */
function isName(handle: string): boolean {
  return !checkNameLength(handle) && handle.isWellFormed() && handle.includes('/');
}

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
  /** So that logins which wait for a dead service leave look-ups for other senders. */
  private readonly remoteLogins = new SenderQuota(256);

  constructor(parts: ServerParts, templates: Templates) {
    this.parts = parts;
    this.templates = templates;
  }

  /** Given index 0, the caller acts as the index of the key that fits. */
  provePublicKey(identity: ValueReference, address: string, fits: (key: KeyObject) => MaybePromise<boolean>): Proving {
    return this.proveByKeys(identity, address, ['HS_PUBKEY'], fits);
  }

  /** A client certificate may also hold the key of a server in a site record. */
  proveCertificate(identity: ValueReference, address: string, presented: KeyObject): Proving {
    return this.proveByKeys(identity, address, ['HS_PUBKEY', 'HS_SITE'], (key) => sameKey(key, presented));
  }

  proveSecret(identity: ValueReference, address: string, answer: SecretAnswer): Proving {
    const data = Buffer.concat([answer.nonce, answer.digest]);
    const fits = (secret: Buffer): Promise<boolean> => verifySecretProof(secret, data, answer.proof);
    return this.proveBySecrets(identity, address, fits, async () => answer);
  }

  /** A password for another service's identity never leaves this server: that service gets a MAC. */
  provePassword(identity: ValueReference, address: string, password: Buffer): Proving {
    const makeAnswer = async (): Promise<SecretAnswer> => {
      // The one MAC that servers of every version verify.
      const [nonce, digest, code] = [randomBytes(16), randomBytes(20), MacCode.sha1];
      return {
        nonce,
        digest,
        proof: { code, mac: await secretMac(password, Buffer.concat([nonce, digest]), { code }) },
      };
    };
    const fits = async (secret: Buffer): Promise<boolean> => secret.length > 0 && equalInConstantTime(secret, password);
    return this.proveBySecrets(identity, address, fits, makeAnswer);
  }

  /** Whether the key with which a caller logged in would still log them in. */
  stillHolds({ evidence }: ProvenCaller): MaybePromise<boolean> {
    if (evidence.kind === 'remote') return evidence.stillHolds();
    return andThen(isServedBySite(this.parts.store, evidence.handle), (served) =>
      served ? andThen(this.templates.readForKeys(evidence.handle), (values) => holdsKey(values, evidence)) : false,
    );
  }

  /**
   * The stored keys that a login as this identity is tried against, each under one name however the identity is
   * spelled: in another letter case, with index 0, or with the extension of a template, which may copy any key.
   */
  async keysAtStake(identity: ValueReference, type: 'HS_PUBKEY' | 'HS_SECKEY'): Promise<string[]> {
    if (!isName(identity.handle)) return [];
    const { name, values, isBuilt } = await this.sourceOf(identity.handle, await holderOf(this.parts, identity.handle));
    const tried = identity.index === 0 || isBuilt ? values.filter((value) => hasType(value, type)) : [];
    const indexes = tried.length > 0 ? sortedByIndex(tried).map(({ index }) => index) : [isBuilt ? 0 : identity.index];
    return indexes.slice(0, MAX_KEYS_TRIED).map((index) => `${type} ${index}:${name}`);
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

  /** The record that an identity's keys come from. */
  private async sourceOf(handle: string, holder: Holder): Promise<KeySource> {
    if (holder.kind !== 'here') return { name: foldCase(handle), values: [], isBuilt: false };
    const { store } = this.parts;
    const stored = (await store.read(handle))?.values;
    const recipe = stored ? undefined : await this.templates.findRecipe(handle);
    const name = handleKey(recipe?.names.base ?? handle, store.caseSensitive);
    return { name, values: stored ?? recipe?.baseValues ?? [], isBuilt: recipe !== undefined };
  }

  private proveByKeys(
    identity: ValueReference,
    address: string,
    types: readonly string[],
    fits: (key: KeyObject) => MaybePromise<boolean>,
  ): Proving {
    return this.prove(identity, address, async (login) => {
      const value = await this.findKey(login, types, async (candidate) => {
        for (const key of publicKeysIn(candidate)) if (await fits(key)) return true;
        return false;
      });
      if (!value) return undefined;
      const { holder } = login;
      const { handle } = identity;
      const key = evidenceOf(handle, value);
      const isStillThere = async (): Promise<boolean> =>
        holdsKey(await lookUp(this.parts, holder, handle, { indexes: [key.index], types: [] }), key);
      return {
        index: key.index,
        evidence: holder.kind === 'here' ? key : remoteEvidence(isStillThere, key.data.length),
      };
    });
  }

  private proveBySecrets(
    identity: ValueReference,
    address: string,
    fits: (secret: Buffer) => Promise<boolean>,
    answerForOthers: () => Promise<SecretAnswer>,
  ): Proving {
    const { handle, index } = identity;
    return this.prove(identity, address, async (login) => {
      const { holder } = login;
      if (holder.kind !== 'elsewhere') {
        const value = await this.findKey(login, ['HS_SECKEY'], ({ data }) => fits(data));
        return value && { index, evidence: evidenceOf(handle, value) };
      }
      const answer = await answerForOthers();
      const [nonce, digest, proof] = [
        ownCopy(answer.nonce),
        ownCopy(answer.digest),
        ownCopy(encodeSecretProof(answer.proof)),
      ];
      // The secret cannot be seen from here, but the same proof is valid for as long as it stays.
      const isValid = async (): Promise<boolean> => {
        const request = { kind: 'verifyChallenge', handle, index, nonce, digest, proof } as const;
        const reply = await askElsewhere(holder.resolver, request, {
          flags: CERTIFIED_AND_PUBLIC | Flag.requestDigest,
        });
        if (reply.kind === 'refusal' && reply.code < ResponseCode.handleNotFound) throw new Error(errorLine(reply));
        return reply.kind === 'verified' && reply.valid;
      };
      const size = nonce.length + digest.length + proof.length;
      return (await isValid()) ? { index, evidence: remoteEvidence(isValid, size) } : undefined;
    });
  }

  private async findKey(
    { identity: { handle, index }, holder, source, sender, account }: Login,
    types: readonly string[],
    fits: (value: HandleValue) => Promise<boolean>,
  ): Promise<HandleValue | undefined> {
    const filter =
      index === 0 ? { indexes: [], types: types.map((type) => `${type}.`) } : { indexes: [index], types: [] };
    const values = sortedByIndex(
      holder.kind === 'here'
        ? filterValues((source.isBuilt ? await this.templates.readForKeys(handle) : source.values) ?? [], filter)
        : await lookUp(this.parts, holder, handle, filter),
    );
    const keys = values.filter((value) => types.some((type) => hasType(value, type)));
    const pace = new Pace();
    for (const key of keys.slice(0, MAX_KEYS_TRIED)) {
      await pace.take(key.data.length);
      if (await this.checks.run(() => fits(key), sender, `${types} ${account}`)) return key;
    }
    return undefined;
  }

  private async prove(
    identity: ValueReference,
    address: string,
    attempt: (login: Login) => Promise<{ index: number; evidence: ProvenCaller['evidence'] } | undefined>,
  ): Proving {
    const { handle } = identity;
    if (!isName(handle)) return failed(identity);
    let holder: Holder | undefined;
    try {
      holder = await holderOf(this.parts, handle);
      const source = await this.sourceOf(handle, holder);
      const isForeign = holder.kind === 'elsewhere' && holder.resolver !== this.parts.siteResolver;
      // Whoever runs another service can make up any number of identities under its prefix.
      const account = isForeign && !isPrefixHandle(handle) ? prefixHandleOf(handle) : source.name;
      const login = { identity, holder, source, account, sender: senderOf(address) };
      const proof = await (holder.kind === 'elsewhere'
        ? this.remoteLogins.run(login.sender, () => attempt(login))
        : attempt(login));
      return proof
        ? { kind: 'proven', identity: { handle, index: proof.index }, account, evidence: proof.evidence }
        : failed(identity);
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
