import { parseReference } from '@hdl/core';
import { encodeSecretProof } from '@hdl/core/node';
import { fieldsOfParameters } from '../login/fields.ts';
import type { Guesses } from '../login/guesses.ts';
import { secretProofOf } from '../login/proofs.ts';
import { type ApiResponse, plainAnswer, success } from './answers.ts';
import type { ApiRequest } from './api-request.ts';
import { namedHandle } from './handles.ts';

/** Tells anyone whether a MAC was made with a secret key that is stored here. */
export async function verify(exchange: ApiRequest, guesses: Guesses): Promise<ApiResponse> {
  const named = parseReference(namedHandle(exchange));
  const identity = { handle: named.handle, index: exchange.parameters.integer('index', 0) ?? named.index };
  exchange.handle = identity.handle;
  const fields = fieldsOfParameters(exchange.parameters);
  const proof = encodeSecretProof(secretProofOf(fields));
  const challenge = { nonce: fields.bytes('nonce'), digest: fields.bytes('cnonce') };
  const outcome = await guesses.ration(
    { address: exchange.client.sureAddress, account: identity.handle },
    async () => exchange.perform({ kind: 'verifyChallenge', ...identity, ...challenge, proof }),
    (result) => result.kind === 'verified' && result.valid,
  );
  if (outcome.kind !== 'verified') return plainAnswer(outcome, identity.handle);
  return success({ isValid: outcome.valid, handle: identity.handle });
}
