import { createHash, createPrivateKey, createPublicKey, type KeyObject, randomBytes } from 'node:crypto';
import { HdlError, MalformedError } from '../errors.ts';
import { decodeText, isTextFile, parseJson } from '../formats/text.ts';
import { KeyScheme } from '../keys/handle-form.ts';
import { type Jwk, unsupportedKind } from '../keys/jwk.ts';
import { WireReader, WireWriter } from '../wire/bytes.ts';
import { blockBytes, Cipher, decrypt, deriveKey, encrypt } from './ciphers.ts';
import { decodePrivateKey, decodePublicKey, encodePrivateKey, keyFromJwk } from './key-objects.ts';

/** Called only for a key that is encrypted. */
export type PassphraseSource = () => Promise<Buffer>;

const MAX_FILE_ITERATIONS = 5_000_000;
const FILE_KEY_BITS = [128, 192, 256];

const desKey = (passphrase: Buffer): Buffer => createHash('md5').update(passphrase).digest().subarray(0, 8);

/** A private key file in Handle form: in clear without a passphrase, else AES unless `scheme` says otherwise. */
export async function encodePrivateKeyFile(
  key: KeyObject,
  passphrase?: Buffer,
  scheme: number = KeyScheme.aes,
): Promise<Buffer> {
  const clear = encodePrivateKey(key);
  if (!passphrase || scheme === KeyScheme.clear) return new WireWriter().uint32(KeyScheme.clear).raw(clear).finish();
  const out = new WireWriter().uint32(scheme);
  if (scheme === KeyScheme.desEcb || scheme === KeyScheme.desCbc) {
    const iv = scheme === KeyScheme.desCbc ? randomBytes(8) : null;
    if (iv) out.raw(iv);
    return out.raw(encrypt(Cipher.des, desKey(passphrase), iv, clear)).finish();
  }
  const cipher = scheme === KeyScheme.aes ? Cipher.aes : Cipher.desede;
  const derivation = { salt: randomBytes(16), iterations: 10_000, bits: cipher === Cipher.aes ? 128 : 192 };
  const iv = randomBytes(blockBytes(cipher));
  out.bytes(derivation.salt).uint32(derivation.iterations).uint32(derivation.bits).bytes(iv);
  return out.bytes(encrypt(cipher, await deriveKey(passphrase, derivation), iv, clear)).finish();
}

/** Reads a public or private key in Handle, PEM or JWK form, told apart by content. */
export async function decodeKeyFile(file: Buffer, askPassphrase: PassphraseSource): Promise<KeyObject> {
  if (file.length === 0) throw new MalformedError('The file is empty.');
  if (isTextFile(file)) return decodeTextKey(decodeText(file), askPassphrase);
  const input = new WireReader(file);
  const scheme = input.uint32();
  if (scheme === KeyScheme.clear) return decodePrivateKey(input.rest());
  if (scheme > KeyScheme.aes) {
    if (/^[RD]SA_PUB_KEY$/.test(file.toString('latin1', 4, 15))) return decodePublicKey(file);
    throw file.includes('_PRIV') ? new MalformedError('The private key lacks its first four bytes.') : notAKey();
  }
  const unlock = readLockedKey(scheme, input);
  const passphrase = await askPassphrase();
  try {
    return decodePrivateKey(await unlock(passphrase));
  } catch (cause) {
    throw wrongPassphrase(cause);
  }
}

function readLockedKey(scheme: number, input: WireReader): (passphrase: Buffer) => Promise<Buffer> {
  if (scheme === KeyScheme.desEcb || scheme === KeyScheme.desCbc) {
    const iv = scheme === KeyScheme.desCbc ? input.raw(8) : null;
    return async (passphrase) => decrypt(Cipher.des, desKey(passphrase), iv, input.rest());
  }
  const derivation = { salt: input.bytes(), iterations: input.uint32(), bits: input.uint32() };
  if (
    derivation.iterations < 1 ||
    derivation.iterations > MAX_FILE_ITERATIONS ||
    !FILE_KEY_BITS.includes(derivation.bits)
  ) {
    throw new MalformedError('The key file is damaged: its encryption settings are out of range.');
  }
  const [iv, ciphertext] = [input.bytes(), input.bytes()];
  const cipher = scheme === KeyScheme.aes ? Cipher.aes : Cipher.desede;
  return async (passphrase) => decrypt(cipher, await deriveKey(passphrase, derivation), iv, ciphertext);
}

async function decodeTextKey(text: string, askPassphrase: PassphraseSource): Promise<KeyObject> {
  if (text.trimStart().startsWith('{')) return keyFromJwk(parseJson(text) as Jwk);
  if (!text.includes('-----BEGIN ')) throw notAKey();
  // Editors and environment variables indent PEM and change its line ends; only an encryption header needs its blank line.
  const lines = text.split(/[\r\n]+/).map((line) => line.trim());
  const pem = `${lines
    .filter(Boolean)
    .join('\n')
    .replace(/^DEK-Info.*$/m, '$&\n')}\n`;
  const passphrase = pem.includes('ENCRYPTED') ? await askPassphrase() : undefined;
  let key: KeyObject;
  try {
    key = pem.includes('PRIVATE KEY-----') ? createPrivateKey({ key: pem, passphrase }) : createPublicKey(pem);
  } catch (cause) {
    throw passphrase
      ? wrongPassphrase(cause)
      : new MalformedError('The PEM text does not hold a readable key.', { cause });
  }
  if (key.asymmetricKeyType !== 'rsa' && key.asymmetricKeyType !== 'dsa') throw unsupportedKind(key.asymmetricKeyType);
  return key;
}

function notAKey(): MalformedError {
  return new MalformedError('This is not a key in Handle, PEM or JWK form.');
}

// The formats have no integrity check, so the two causes cannot be told apart.
function wrongPassphrase(cause: unknown): HdlError {
  return new HdlError('WRONG_PASSPHRASE', 'The passphrase is wrong, or the key file is damaged.', { cause });
}

/** The same for one of several files. */
export type AskPassphrase = (keyFile: string) => Promise<Buffer>;
