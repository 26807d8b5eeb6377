import type { ValueJson } from '@hdl/core';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useAccount } from '../account.ts';
import { readRecord, type ShownRecord } from '../api/records.ts';
import { linkTo } from '../routes.ts';
import { Button } from '../ui/controls.tsx';
import { counted } from '../ui/format.ts';
import { useLoad } from '../ui/hooks.ts';
import { Await, Empty, Notice, Page } from '../ui/page.tsx';
import { ValueTable } from '../values/tables.tsx';
import { DeleteHandleDialog, RemoveValueDialog, ValueDialog } from './record-dialogs.tsx';

/** It holds the record as it was shown when the change began. */
type Change = { readonly record: ShownRecord } & (
  | { readonly kind: 'add' | 'delete' }
  | { readonly kind: 'edit' | 'remove'; readonly value: ValueJson }
);

function ChangeDialog({
  change,
  onClose,
}: {
  readonly change: Change;
  readonly onClose: (outcome?: string) => void;
}): VNode {
  const props = { record: change.record, onClose };
  switch (change.kind) {
    case 'add':
      return <ValueDialog {...props} />;
    case 'edit':
      return <ValueDialog {...props} stored={change.value} />;
    case 'remove':
      return <RemoveValueDialog {...props} value={change.value} />;
    case 'delete':
      return <DeleteHandleDialog {...props} />;
  }
}

function Missing({ handle }: { readonly handle: string }): VNode {
  return (
    <Empty>
      <p>There is no such handle.</p>
      <div class="actions">
        <a class="button" href={linkTo('create', { handle })}>
          Create it
        </a>
        <a class="button" href={linkTo('history', { handle })}>
          See its history
        </a>
      </div>
    </Empty>
  );
}

function Actions({
  record,
  onBegin,
}: {
  readonly record: ShownRecord;
  readonly onBegin: (change: Change) => void;
}): VNode {
  return (
    <>
      <Button look="primary" onClick={() => onBegin({ kind: 'add', record })}>
        Add value
      </Button>
      <a class="button" href={linkTo('history', { handle: record.handle })}>
        History
      </a>
      <a class="button" href={linkTo('create', { copy: record.handle })}>
        Copy
      </a>
      <Button onClick={() => onBegin({ kind: 'delete', record })}>Delete handle</Button>
    </>
  );
}

export function RecordView({ handle }: { readonly handle: string }): VNode {
  const { api, identity } = useAccount();
  const loaded = useLoad(() => readRecord(api, handle), [api]);
  const [change, setChange] = useState<Change>();
  const [outcome, setOutcome] = useState<string>();
  const { data } = loaded;

  function finish(text?: string): void {
    setChange(undefined);
    setOutcome(text);
    loaded.reload();
  }

  return (
    <Page
      title={handle}
      lead={
        data &&
        (identity
          ? counted(data.values.length, 'value')
          : `${counted(data.values.length, 'public value')}. Sign in to edit.`)
      }
      actions={data && identity && <Actions record={data} onBegin={setChange} />}
    >
      {outcome && <Notice tone="good">{outcome}</Notice>}
      {data?.partial && (
        <Notice>This handle also has private values that you may not read. Your edits keep them.</Notice>
      )}
      <Await loaded={loaded}>
        {(record) =>
          record ? (
            <ValueTable
              values={record.values}
              onPick={identity && ((kind, value) => setChange({ kind, value, record }))}
            />
          ) : (
            <Missing handle={handle} />
          )
        }
      </Await>
      {change && <ChangeDialog change={change} onClose={finish} />}
    </Page>
  );
}
