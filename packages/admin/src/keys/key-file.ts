// Reads key files as JSON Web Keys. Core's own reader needs Node's crypto.
import {
  asObject,
  decodeDsaDer,
  decodePrivateJwk,
  decodePublicJwk,
  decodeText,
  derContents,
  encodePublicJwk,
  fromBigInt,
  HdlError,
  isTextFile,
  type Jwk,
  KeyScheme,
  MalformedError,
  modularPower,
  parseJson,
  WireReader,
} from '@hdl/core';
import { decryptHandleKey, decryptPkcs8, decryptTraditionalPem } from './decrypt.ts';
import { ALGORITHM_OIDS, numberOf } from './signatures.ts';

const PEM_BLOCK = /-----BEGIN ((?:\w+ )?(?:PRIVATE|PUBLIC) KEY)-----(.*?)-----END /s;
const RSA_PRIVATE = ['version', 'n', 'e', 'd', 'p', 'q', 'dp', 'dq', 'qi'];

function jwkOf(kty: string, numbers: Readonly<Record<string, Buffer | undefined>>): Jwk {
  const named = Object.entries(numbers).map(([name, number]) => [name, number?.toString('base64url')]);
  return { kty, ...Object.fromEntries(named) };
}

function fromSequence(kty: string, names: readonly string[], der: Buffer | undefined): Jwk {
  const numbers = derContents(derContents(der)[0]);
  if (numbers.length !== names.length) throw new Error('The key has too few or too many numbers.');
  return jwkOf(kty, Object.fromEntries(names.map((name, position) => [name, numbers[position]])));
}

function fromKeyInfo(der: Buffer, type: 'spki' | 'pkcs8'): Jwk {
  const [algorithm, key] = derContents(derContents(der)[0]).slice(type === 'spki' ? 0 : 1);
  const oid = derContents(algorithm)[0]?.toString('hex');
  if (oid === ALGORITHM_OIDS.RSA) {
    return type === 'spki' ? fromSequence('RSA', ['n', 'e'], key?.subarray(1)) : fromSequence('RSA', RSA_PRIVATE, key);
  }
  if (oid !== ALGORITHM_OIDS.DSA) throw notRsaOrDsa();
  const { value, ...group } = decodeDsaDer(der, type);
  return jwkOf('DSA', { ...group, [type === 'spki' ? 'y' : 'x']: value });
}

function fromDer(label: string, der: Buffer): Jwk {
  switch (label) {
    case 'PUBLIC KEY':
      return fromKeyInfo(der, 'spki');
    case 'PRIVATE KEY':
      return fromKeyInfo(der, 'pkcs8');
    case 'RSA PUBLIC KEY':
      return fromSequence('RSA', ['n', 'e'], der);
    case 'RSA PRIVATE KEY':
      return fromSequence('RSA', RSA_PRIVATE, der);
    case 'DSA PRIVATE KEY':
      return fromSequence('DSA', ['version', 'p', 'q', 'g', 'y', 'x'], der);
    default:
      throw notRsaOrDsa();
  }
}

async function unlocked(passphrase: Buffer | undefined, open: (passphrase: Buffer) => Promise<Jwk>): Promise<Jwk> {
  if (!passphrase) throw new HdlError('NO_PASSPHRASE', 'The key is encrypted, and needs its passphrase.');
  return open(passphrase).catch((cause) => {
    throw new HdlError('WRONG_PASSPHRASE', 'The passphrase is wrong, or the key file is damaged.', { cause });
  });
}

function fromText(text: string, passphrase: Buffer | undefined): Jwk | Promise<Jwk> {
  if (text.trimStart().startsWith('{')) return asObject(parseJson(text), 'A key') as Jwk;
  const [, label, body = ''] = PEM_BLOCK.exec(text) ?? [];
  if (!label) throw notAKey();
  const der = Buffer.from(body.replace(/^.*:.*$/gm, '').replace(/\s/g, ''), 'base64');
  const dekInfo = /DEK-Info: *(\S+)/.exec(body)?.[1];
  if (dekInfo)
    return unlocked(passphrase, async (secret) => fromDer(label, decryptTraditionalPem(der, dekInfo, secret)));
  if (label !== 'ENCRYPTED PRIVATE KEY') return fromDer(label, der);
  return unlocked(passphrase, async (secret) => fromKeyInfo(decryptPkcs8(der, secret), 'pkcs8'));
}

function fromHandleForm(file: Buffer, passphrase: Buffer | undefined): Jwk | Promise<Jwk> {
  const input = new WireReader(file);
  const scheme = input.uint32();
  if (scheme === KeyScheme.clear) return decodePrivateJwk(input.rest());
  if (scheme > KeyScheme.aes) return decodePublicJwk(file);
  return unlocked(passphrase, async (secret) => decodePrivateJwk(await decryptHandleKey(file, secret)));
}

async function readKey(file: Buffer, passphrase?: Buffer): Promise<Jwk> {
  let key: Jwk;
  try {
    key = await (isTextFile(file) ? fromText(decodeText(file), passphrase) : fromHandleForm(file, passphrase));
  } catch (cause) {
    throw cause instanceof HdlError && !(cause instanceof MalformedError) ? cause : notAKey(cause);
  }
  if (key.kty !== 'RSA' && key.kty !== 'DSA') throw typeof key.kty === 'string' ? notRsaOrDsa() : notAKey();
  return key;
}

export async function readPrivateKey(file: Buffer, passphrase: Buffer | undefined): Promise<Jwk> {
  const key = await readKey(file, passphrase);
  if (key.d || key.x) return key;
  throw new MalformedError('This is a public key.', { remedy: 'Choose the private one, such as admpriv.bin.' });
}

/** Of a private key, only the public numbers come out. */
export async function readPublicKey(file: Buffer): Promise<Jwk> {
  const key = await readKey(file).catch((error: HdlError) => {
    if (error.code !== 'NO_PASSPHRASE') throw error;
    throw new MalformedError('This is an encrypted private key.', { remedy: 'Choose the public one.' });
  });
  const y = key.x && modularPower(numberOf(key, 'g'), numberOf(key, 'x'), numberOf(key, 'p'));
  return decodePublicJwk(encodePublicJwk(y ? { ...key, y: fromBigInt(y).toString('base64url') } : key));
}

function notAKey(cause?: unknown): HdlError {
  return new MalformedError('This is not a key in Handle, PEM or JWK form.', { cause });
}

function notRsaOrDsa(): HdlError {
  return new HdlError('UNSUPPORTED_KEY', 'The Handle protocol has only RSA and DSA keys, and this is neither.');
}
