import type { Jwk } from '@hdl/core';
import type { VNode } from 'preact';
import { readPublicKey } from '../../keys/key-file.ts';
import { RSA } from '../../keys/signatures.ts';
import { Button, type Editing } from '../../ui/controls.tsx';
import { download } from '../../ui/files.ts';
import { useAction } from '../../ui/hooks.ts';
import { Problem } from '../../ui/page.tsx';
import { KeySummary } from '../data-view.tsx';
import { LoadFile } from './bytes.tsx';

/** Hands the private half to the user as a file, and gives the public half. */
async function generateKeyPair(): Promise<Jwk> {
  const algorithm = { ...RSA, modulusLength: 2048, publicExponent: Uint8Array.of(1, 0, 1) };
  const { privateKey } = await crypto.subtle.generateKey(algorithm, true, ['sign']);
  const digits = Buffer.from(await crypto.subtle.exportKey('pkcs8', privateKey)).toString('base64');
  const pem = `-----BEGIN PRIVATE KEY-----\n${digits.replace(/.{1,64}/g, '$&\n')}-----END PRIVATE KEY-----\n`;
  download('private-key.pem', [pem]);
  return readPublicKey(Buffer.from(pem));
}

/** A value without `kty` stands for no key yet. */
export function KeyPicker({ value, onChange }: Editing<Jwk>): VNode {
  return (
    <>
      {value.kty && <KeySummary jwk={value} />}
      <LoadFile
        label="Public key file"
        hint="In Handle, PEM or JWK form."
        required={!value.kty}
        onLoad={async (file) => onChange(await readPublicKey(file))}
      />
    </>
  );
}

export function KeyEditor(key: Editing<Jwk>): VNode {
  const action = useAction();
  return (
    <>
      <KeyPicker {...key} />
      <div class="actions">
        <Button busy={action.busy} onClick={() => action.run(async () => key.onChange(await generateKeyPair()))}>
          Generate a key pair
        </Button>
        <small>Its private key is downloaded, unencrypted.</small>
      </div>
      <Problem error={action.error} />
    </>
  );
}
