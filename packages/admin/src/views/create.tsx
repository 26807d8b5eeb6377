import { HdlError, hasType, prefixOf, suffixOf, toBarePrefix, type ValueJson, valueFromJson } from '@hdl/core';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { homePrefix, useAccount } from '../account.ts';
import { createHandle, readRecord } from '../api/records.ts';
import { goTo } from '../routes.ts';
import { Button, Checkbox, Form, TextField } from '../ui/controls.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { useAction, useLeaveWarning, useLoad } from '../ui/hooks.ts';
import { Await, Notice, Page, Problem, SignedIn } from '../ui/page.tsx';
import { blankValue, isSecret } from '../values/kinds.ts';
import { ValueTable } from '../values/tables.tsx';
import { ValueForm } from '../values/value-form.tsx';

interface DraftDialogProps {
  readonly initial: ValueJson;
  readonly values: readonly ValueJson[];
  /** The value that the URL field will give, whose index is spoken for. */
  readonly reserved: readonly ValueJson[];
  readonly onClose: (values?: readonly ValueJson[]) => void;
}

function DraftDialog({ initial, values, reserved, onClose }: DraftDialogProps): VNode {
  const [value, setValue] = useState(initial);
  const others = values.filter((other) => other !== initial);
  function accept(): void {
    valueFromJson(value);
    if (others.some(({ index }) => index === value.index)) {
      throw new HdlError('INDEX_TAKEN', `Another value has the index ${value.index}.`);
    }
    onClose([...others, value].sort((a, b) => a.index - b.index));
  }
  return (
    <Dialog
      title={values.includes(initial) ? `Edit value ${initial.index}` : 'Add a value'}
      verb="Done"
      onSubmit={accept}
      onCancel={() => onClose()}
    >
      <ValueForm value={value} onChange={setValue} others={[...others, ...reserved]} />
    </Dialog>
  );
}

function CreateForm({ handle, initial }: { readonly handle: string; readonly initial: readonly ValueJson[] }): VNode {
  const { api, identity } = useAccount();
  const [prefix, setPrefix] = useState(handle ? prefixOf(handle) : homePrefix(identity));
  const [suffix, setSuffix] = useState(suffixOf(handle));
  const [mint, setMint] = useState(false);
  const [url, setUrl] = useState('');
  const [values, setValues] = useState(initial);
  const [draft, setDraft] = useState<ValueJson>();
  const action = useAction();
  useLeaveWarning(values !== initial);

  const urlValue = (others: readonly ValueJson[]): ValueJson[] =>
    url.trim() ? [{ ...blankValue('URL', others), data: { format: 'string', value: url.trim() } }] : [];

  async function create(): Promise<void> {
    const name = `${toBarePrefix(prefix.trim()).replace(/\/$/, '')}/${suffix.trim()}`;
    goTo('handle', { handle: await createHandle(api, name, [...urlValue(values), ...values], mint) });
  }

  function finishDraft(next = values): void {
    setValues(next);
    setDraft(undefined);
  }

  return (
    <>
      <Form class="stack" onSubmit={() => action.run(create)}>
        <div class="card stack">
          <div class="row">
            <TextField label="Prefix" narrow required value={prefix} onChange={setPrefix} />
            <TextField
              label="Suffix"
              required={!mint}
              placeholder={mint ? 'Optional text before the UUID' : ''}
              value={suffix}
              onChange={setSuffix}
            />
            <Checkbox label="Mint a UUID" value={mint} onChange={setMint} />
          </div>
          <TextField label="URL" hint="Where the handle leads. It may stay empty." value={url} onChange={setUrl} />
        </div>
        <ValueTable
          values={values}
          onPick={(kind, value) =>
            kind === 'edit' ? setDraft(value) : setValues(values.filter((other) => other !== value))
          }
        />
        {!values.some((value) => hasType(value, 'HS_ADMIN')) && (
          <Notice tone="warning">
            Without an HS_ADMIN, only a server administrator with full access can change the handle.
          </Notice>
        )}
        <Problem error={action.error} />
        <div class="actions">
          <Button look="primary" busy={action.busy}>
            Create handle
          </Button>
          <Button onClick={() => setDraft(blankValue('URL', [...values, ...urlValue(values)]))}>Add value</Button>
        </div>
      </Form>
      {draft && <DraftDialog initial={draft} values={values} reserved={urlValue(values)} onClose={finishDraft} />}
    </>
  );
}

interface CreateProps {
  readonly handle: string;
  /** A handle whose values to start from. */
  readonly copyOf: string;
}

function Prefilled({ handle, copyOf }: CreateProps): VNode {
  const { api, identity } = useAccount();
  const loaded = useLoad(async () => {
    if (!copyOf) return [blankValue('HS_ADMIN', [], identity)];
    const original = await readRecord(api, copyOf);
    if (!original) throw new HdlError('NOT_FOUND', `There is no handle ${copyOf} to copy.`);
    return original.values.filter(({ type }) => !isSecret(type)).map(({ timestamp, ...value }) => value);
  }, []);
  return (
    <Await loaded={loaded}>
      {(initial) => <CreateForm handle={copyOf ? `${prefixOf(copyOf)}/` : handle} initial={initial} />}
    </Await>
  );
}

export function CreateView(props: CreateProps): VNode {
  // The form must outlast a session that ends while it is being filled in.
  const hasBegun = useRef(false);
  hasBegun.current = useAccount().identity !== undefined || hasBegun.current;
  return (
    <Page
      title="Create a handle"
      lead={
        props.copyOf
          ? 'It starts with the values of the original, without its secrets.'
          : 'An existing handle is never replaced.'
      }
    >
      {hasBegun.current ? <Prefilled {...props} /> : <SignedIn to="create a handle" />}
    </Page>
  );
}
