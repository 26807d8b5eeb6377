// Text, binary data and secrets.
import { type Base64Json, base64Json, dataFromJson, HdlError, looksLikeText } from '@hdl/core';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { Button, Checkbox, type Editing, FileField, partOf, TextArea, TextField } from '../../ui/controls.tsx';
import { bytesOf, download } from '../../ui/files.ts';
import { useAction } from '../../ui/hooks.ts';
import { Problem } from '../../ui/page.tsx';

type TextJson = { readonly format: 'string'; readonly value: string };

const ONE_LINE_TYPES = /^(URL|URN|EMAIL|HS_ALIAS|HS_SERV)(\.|$)/i;
const SECRET_BYTES = 24;

/** Reads the chosen file, and shows what goes wrong with it. */
export function LoadFile({
  onLoad,
  ...field
}: {
  readonly label: string;
  readonly hint?: string;
  readonly required?: boolean;
  readonly onLoad: (file: Buffer) => unknown;
}): VNode {
  const action = useAction();
  return (
    <>
      <FileField {...field} onChange={([file]) => file && action.run(async () => onLoad(await bytesOf(file)))} />
      <Problem error={action.error} />
    </>
  );
}

export function BytesEditor({ type, ...editing }: Editing<TextJson | Base64Json> & { readonly type: string }): VNode {
  const { value: data, onChange } = editing;
  const action = useAction();
  const text = partOf(editing, 'value');

  function switchForm(): void {
    const bytes = dataFromJson(data);
    if (data.format === 'string') onChange(base64Json(bytes));
    else if (looksLikeText(bytes)) onChange({ format: 'string', value: bytes.toString() });
    else throw new HdlError('NOT_TEXT', 'These bytes are not text. Empty the field first to replace them with text.');
  }

  return (
    <>
      {data.format === 'base64' ? (
        <>
          <TextArea label="Data" hint="In base64." {...text} />
          <LoadFile label="Load from a file" onLoad={(file) => onChange(base64Json(file))} />
        </>
      ) : ONE_LINE_TYPES.test(type) && !/[\r\n]/.test(data.value) ? (
        <TextField label="Data" required autofocus {...text} />
      ) : (
        <TextArea label="Data" {...text} />
      )}
      <div class="actions">
        <Button look="quiet" onClick={() => action.run(switchForm)}>
          Edit as {data.format === 'string' ? 'binary' : 'text'}
        </Button>
        {data.format === 'base64' && (
          <Button
            look="quiet"
            onClick={() => action.run(() => download('value.bin', [new Uint8Array(dataFromJson(data))]))}
          >
            Download
          </Button>
        )}
      </div>
      <Problem error={action.error} />
    </>
  );
}

export function SecretEditor(secret: Editing<string>): VNode {
  const [shown, setShown] = useState(false);
  function generate(): void {
    secret.onChange(Buffer.from(crypto.getRandomValues(new Uint8Array(SECRET_BYTES))).toString('base64url'));
    setShown(true);
  }
  return (
    <div class="row">
      <TextField label="Secret" type={shown ? 'text' : 'password'} autocomplete="new-password" required {...secret} />
      <Checkbox label="Show" value={shown} onChange={setShown} />
      <Button onClick={generate}>Generate</Button>
    </div>
  );
}
