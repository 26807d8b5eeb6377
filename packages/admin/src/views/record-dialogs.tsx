// Every change to a stored record. Each is made only if the record is still as the user saw it.
import { HdlError, hasType, type ValueJson } from '@hdl/core';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useAccount } from '../account.ts';
import { isRefusal } from '../api/connection.ts';
import { changesBetween, putValues, readRecord, remove, type ShownRecord } from '../api/records.ts';
import { Acknowledgement, Dialog, type DialogProps } from '../ui/dialog.tsx';
import { useLeaveWarning } from '../ui/hooks.ts';
import { Notice } from '../ui/page.tsx';
import { blankValue } from '../values/kinds.ts';
import { Differences } from '../values/tables.tsx';
import { ValueForm } from '../values/value-form.tsx';

interface ChangeProps {
  readonly record: ShownRecord;
  /** With what to tell the user, if the change was made. */
  readonly onClose: (outcome?: string) => void;
}

type GuardedProps = ChangeProps &
  Omit<DialogProps, 'onSubmit' | 'onCancel'> & {
    readonly write: (tag: string) => Promise<void>;
    readonly outcome: string;
  };

/** After a conflict it shows what changed, and the next try builds on that newer record. */
function GuardedDialog({ record, write, outcome, onClose, verb, children, ...dialog }: GuardedProps): VNode {
  const { api } = useAccount();
  const [newer, setNewer] = useState<ShownRecord>();

  async function submit(): Promise<void> {
    try {
      await write((newer ?? record).tag);
      onClose(outcome);
    } catch (error) {
      if (!isRefusal(error, 412)) throw error;
      const current = await readRecord(api, record.handle);
      if (!current) throw new HdlError('DELETED', 'Someone has deleted this handle. Its history can bring it back.');
      setNewer(current);
    }
  }

  return (
    <Dialog {...dialog} verb={newer ? `${verb} anyway` : verb} onSubmit={submit} onCancel={() => onClose()}>
      {newer && (
        <div key={newer.tag} ref={reveal}>
          <Notice tone="warning">
            <p>Someone changed this handle after you opened it, so nothing was done. These are their changes:</p>
            <Differences changes={changesBetween(record.values, newer.values)} />
            <Acknowledgement />
          </Notice>
        </div>
      )}
      {children}
    </Dialog>
  );
}

function reveal(element: HTMLElement | null): void {
  queueMicrotask(() => element?.scrollIntoView({ block: 'nearest' }));
}

/** Without `stored` it adds a value. */
export function ValueDialog({ stored, ...props }: ChangeProps & { readonly stored?: ValueJson }): VNode {
  const { api } = useAccount();
  const { handle, values } = props.record;
  const [initial] = useState(() => stored ?? blankValue('URL', values));
  const [value, setValue] = useState(initial);
  useLeaveWarning(value !== initial);
  return (
    <GuardedDialog
      {...props}
      title={stored ? `Edit value ${stored.index}` : 'Add a value'}
      verb="Save"
      outcome={`Value ${value.index} was saved.`}
      write={(tag) => putValues(api, handle, [value], { overwrite: stored !== undefined, tag })}
    >
      <ValueForm value={value} onChange={setValue} others={stored ? undefined : values} />
    </GuardedDialog>
  );
}

export function RemoveValueDialog({ value, ...props }: ChangeProps & { readonly value: ValueJson }): VNode {
  const { api } = useAccount();
  const { handle, values } = props.record;
  const isLastAdmin = hasType(value, 'HS_ADMIN') && values.filter((other) => hasType(other, 'HS_ADMIN')).length === 1;
  return (
    <GuardedDialog
      {...props}
      title={`Remove value ${value.index}?`}
      verb="Remove"
      dangerous
      outcome={`Value ${value.index} was removed.`}
      write={(tag) => remove(api, handle, [value.index], tag)}
    >
      <Differences changes={[{ index: value.index, before: value }]} />
      {isLastAdmin && (
        <Notice tone="warning">
          This is the last HS_ADMIN. Without it, only a server administrator with full access can change the handle.
        </Notice>
      )}
    </GuardedDialog>
  );
}

export function DeleteHandleDialog(props: ChangeProps): VNode {
  const { api } = useAccount();
  const { handle } = props.record;
  return (
    <GuardedDialog
      {...props}
      title={`Delete ${handle}?`}
      verb="Delete"
      dangerous
      outcome="The handle was deleted."
      write={(tag) => remove(api, handle, 'handle', tag)}
    >
      <p>Every link to this handle will stop working.</p>
    </GuardedDialog>
  );
}
