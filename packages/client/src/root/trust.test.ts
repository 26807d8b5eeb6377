import { makeValue } from '@hdl/core';
import { publicKeyOf } from '@hdl/core/node';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { certificate, withSignature } from '../../../../test/support/private-root.ts';
import { newKey } from '../../../../test/support/scripted-server.ts';
import { readClaims } from './claims.ts';
import { unsignedValues } from './trust.ts';

const [root, middle, signer] = ['301:0.0/0.0', '301:0.NA/0.NA', '300:0.NA/20'].map((id) => ({ id, key: newKey() }));
const forger = { id: signer.id, key: newKey() };
const handle = '0.GHR/20';
const values = [makeValue(1, 'HS_SERV', '0.GHR/21'), makeValue(2, 'DESC', 'two')];
const signed = withSignature(handle, values, signer);
const chain = (claims = {}, upper = {}) => ({
  '0.NA/20': [certificate(400, middle, signer, claims)],
  '0.NA/0.NA': [certificate(400, root, middle, upper)],
});
const allowed = (perm, scope) => chain({ perms: [{ perm, handle: scope }] });
const elsewhere = { '0.X/certs': chain()['0.NA/20'], '0.NA/0.NA': chain()['0.NA/0.NA'] };

async function unsigned({ record = signed, holders = chain() }) {
  const sources = { rootKeys: [publicKeyOf(root.key)], valuesOf: async (name) => holders[name] ?? [] };
  return (await unsignedValues({ handle, values: record }, sources)).map(({ index }) => index);
}

test.each([
  { proof: 'a chain of two certificates' },
  { proof: 'a root key itself', record: withSignature(handle, values, root), holders: {} },
  { proof: 'new timestamps', record: signed.map((value) => ({ ...value, timestamp: 99 })) },
  { proof: 'a right to the handle', holders: allowed('thisHandle', '0.ghr/20') },
  { proof: 'a right to its prefix', holders: allowed('handlesUnderThisPrefix', '0.NA/0.GHR') },
  {
    proof: 'a named chain',
    record: withSignature(handle, values, signer, { chain: ['400:0.X/certs'] }),
    holders: elsewhere,
  },
  { proof: 'two signatures', record: values.flatMap((value) => withSignature(handle, [value], signer)) },
])('a record holds with $proof', async (row) => {
  expect(await unsigned(row)).toEqual([]);
});

test.each([
  { forgery: 'no signature', record: values, left: [1, 2] },
  { forgery: 'an added value', record: [...signed, makeValue(3, 'HS_SERV', '0.GHR/99')], left: [3] },
  { forgery: 'a second value at a signed index', record: [...signed, makeValue(1, 'HS_SERV', '0.GHR/99')], left: [1] },
  { forgery: 'a changed value', record: signed.with(0, makeValue(1, 'HS_SERV', '0.GHR/99')), left: [1, 2] },
  { forgery: 'a dropped value', record: signed.slice(1), left: [2] },
  { forgery: 'another key', record: withSignature(handle, values, forger), left: [1, 2] },
  { forgery: "another handle's signature", record: withSignature('0.GHR/21', values, signer), left: [1, 2] },
  { forgery: 'an expired signature', record: withSignature(handle, values, signer, { exp: 1 }), left: [1, 2] },
  { forgery: 'an expired certificate', holders: chain({}, { exp: 1 }), left: [1, 2] },
  { forgery: 'a certificate of the future', holders: chain({ nbf: 2 ** 32 }), left: [1, 2] },
  { forgery: 'a right to other handles', holders: allowed('derivedPrefixes', '0.NA/0.GHR'), left: [1, 2] },
  { forgery: 'more rights than its issuer has', holders: chain({}, { perms: [] }), left: [1, 2] },
  { forgery: 'a self-signed certificate', holders: { '0.NA/20': [certificate(400, signer, signer)] }, left: [1, 2] },
  {
    forgery: 'certificates in a circle',
    holders: { ...chain(), '0.NA/0.NA': [certificate(400, signer, middle)] },
    left: [1, 2],
  },
])('a record fails with $forgery', async (row) => {
  expect(await unsigned(row)).toEqual(row.left);
});

test('any claims are read or passed over, and never thrown', () => {
  const names = ['nbf', 'exp', 'chain', 'digests', 'publicKey', 'perms'];
  const encode = (json) => Buffer.from(JSON.stringify(json)).toString('base64url');
  const property = fc.property(fc.dictionary(fc.constantFrom(...names), fc.jsonValue()), (claims) => {
    const text = `${encode({ alg: 'RS256' })}.${encode({ iss: 'i', sub: 's', ...claims })}.AA`;
    expect(['i', undefined]).toContain(readClaims(makeValue(1, 'HS_CERT', text))?.issuer);
  });
  fc.assert(property, { numRuns: 500, examples: [[{ exp: { toString: 1, valueOf: 1 } }]] });
});
