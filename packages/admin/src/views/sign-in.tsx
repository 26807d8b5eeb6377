import { parseReference } from '@hdl/core';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { type AdminSession, openSession, type Proof } from '../api/sessions.ts';
import { readPrivateKey } from '../keys/key-file.ts';
import { Choice, FileField, TextField } from '../ui/controls.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { bytesOf } from '../ui/files.ts';

const LAST_IDENTITY = 'hdl-admin-identity';
const METHODS = [
  ['key', 'Private key'],
  ['secret', 'Secret'],
] as const;

export function SignInDialog({ onDone }: { readonly onDone: (session?: AdminSession) => void }): VNode {
  const [identity, setIdentity] = useState(() => localStorage.getItem(LAST_IDENTITY) ?? '');
  const [method, setMethod] = useState<'key' | 'secret'>('key');
  const [keyFile, setKeyFile] = useState<File>();
  const [password, setPassword] = useState('');

  async function proof(): Promise<Proof> {
    if (method === 'secret' || !keyFile) return { secret: Buffer.from(password) };
    return { key: await readPrivateKey(await bytesOf(keyFile), password ? Buffer.from(password) : undefined) };
  }

  async function signIn(): Promise<void> {
    const session = await openSession(parseReference(identity.trim()), await proof());
    localStorage.setItem(LAST_IDENTITY, identity.trim());
    onDone(session);
  }

  function switchTo(next: typeof method): void {
    setMethod(next);
    setPassword('');
  }

  const secret = {
    type: 'password',
    autocomplete: 'current-password',
    value: password,
    onChange: setPassword,
  } as const;
  return (
    <Dialog title="Sign in" verb="Sign in" onSubmit={signIn} onCancel={() => onDone()}>
      <TextField
        label="Identity"
        hint="INDEX:HANDLE, such as 300:12345/ADMIN."
        autocomplete="username"
        required
        value={identity}
        onChange={setIdentity}
      />
      <Choice label="Sign in with" options={METHODS} value={method} onChange={switchTo} />
      {method === 'key' ? (
        <>
          <FileField
            label="Key file"
            hint="admpriv.bin, PEM or JWK. It never leaves this browser."
            required
            onChange={([file]) => setKeyFile(file)}
          />
          <TextField label="Passphrase" hint="Only for an encrypted key." {...secret} />
        </>
      ) : (
        <TextField label="Secret key" hint="It never leaves this browser." required {...secret} />
      )}
    </Dialog>
  );
}
