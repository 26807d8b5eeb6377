import { MalformedError } from '../errors.ts';
import { WireReader, WireWriter } from '../wire/bytes.ts';
import { signedBytes } from './der.ts';
import { type Jwk, jwkNumber, unsupportedKind } from './jwk.ts';

/** How a private key file is protected: its first four bytes. */
export const KeyScheme = { desEcb: 0, clear: 1, desCbc: 2, tripleDes: 3, aes: 4 } as const;

interface Form {
  readonly label: string;
  readonly kty: string;
  /** In the order in which they are stored. */
  readonly numbers: readonly string[];
}

const PUBLIC_FORMS: readonly Form[] = [
  { label: 'RSA_PUB_KEY', kty: 'RSA', numbers: ['e', 'n'] },
  { label: 'DSA_PUB_KEY', kty: 'DSA', numbers: ['q', 'p', 'g', 'y'] },
];

const PRIVATE_FORMS: readonly Form[] = [
  { label: 'RSA_PRIVCRT_KEY', kty: 'RSA', numbers: ['n', 'e', 'd', 'p', 'q', 'dp', 'dq', 'qi'] },
  { label: 'RSA_PRIV_KEY', kty: 'RSA', numbers: ['n', 'd'] },
  { label: 'DSA_PRIV_KEY', kty: 'DSA', numbers: ['x', 'p', 'q', 'g'] },
];

/** As Handle.Net writes them, so that converted files compare equal. */
const JWK_ORDER = ['x', 'y', 'n', 'e', 'd', 'p', 'q', 'g', 'dp', 'dq', 'qi'];

function writeForm(forms: readonly Form[], jwk: Jwk): WireWriter {
  const form = forms.find(({ kty }) => kty === jwk.kty);
  if (!form) throw unsupportedKind(jwk.kty);
  const out = new WireWriter().text(form.label);
  if (forms === PUBLIC_FORMS) out.uint16(0);
  for (const name of form.numbers) out.bytes(signedBytes(jwkNumber(jwk, name)));
  return out;
}

function readForm(forms: readonly Form[], bytes: Buffer): Jwk {
  const input = new WireReader(bytes);
  const label = input.text();
  const form = forms.find((candidate) => candidate.label === label);
  if (!form)
    throw new MalformedError(`This is not an RSA or DSA ${forms === PUBLIC_FORMS ? 'public' : 'private'} key.`);
  if (forms === PUBLIC_FORMS) input.uint16();
  const raw = Object.fromEntries(form.numbers.map((name) => [name, input.bytes().toString('base64url')]));
  const names = JWK_ORDER.filter((name) => name in raw);
  return {
    kty: form.kty,
    ...Object.fromEntries(names.map((name) => [name, jwkNumber(raw, name).toString('base64url')])),
  };
}

/** The form of public key files, HS_PUBKEY data and the keys in site records. */
export function encodePublicJwk(jwk: Jwk): Buffer {
  const out = writeForm(PUBLIC_FORMS, jwk);
  return (jwk.kty === 'RSA' ? out.uint32(0) : out).finish();
}

export function decodePublicJwk(bytes: Buffer): Jwk {
  return readForm(PUBLIC_FORMS, bytes);
}

export function encodePrivateJwk(jwk: Jwk): Buffer {
  return writeForm(PRIVATE_FORMS, jwk).finish();
}

export function decodePrivateJwk(bytes: Buffer): Jwk {
  return readForm(PRIVATE_FORMS, bytes);
}
