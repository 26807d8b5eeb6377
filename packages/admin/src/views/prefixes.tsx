import { printable, toBarePrefix } from '@hdl/core';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useAccount } from '../account.ts';
import { changeHoming } from '../api/records.ts';
import { linkTo } from '../routes.ts';
import { Button, Form, TextField } from '../ui/controls.tsx';
import { Dialog } from '../ui/dialog.tsx';
import { useAction, useLoad } from '../ui/hooks.ts';
import { Await, Empty, Notice, PAGE_SIZE, Page, Pager, Problem, SignedIn } from '../ui/page.tsx';

function PrefixList({
  prefixes,
  onUnhome,
}: {
  readonly prefixes: readonly string[];
  readonly onUnhome: (prefix: string) => void;
}): VNode {
  if (prefixes.length === 0) return <Empty>No prefix is homed here.</Empty>;
  return (
    <ul class="card list">
      {prefixes.map((prefix) => (
        <li key={prefix}>
          <a class="mono" href={linkTo('list', { prefix: toBarePrefix(prefix) })}>
            {printable(prefix)}
          </a>
          <Button look="quiet" label={`Unhome ${printable(prefix)}`} onClick={() => onUnhome(prefix)}>
            Unhome
          </Button>
        </li>
      ))}
    </ul>
  );
}

function Prefixes({ page }: { readonly page: number }): VNode {
  const { api } = useAccount();
  const loaded = useLoad(
    () => api.get<{ totalCount: string; prefixes: string[] }>('prefixes', { page, pageSize: PAGE_SIZE }),
    [api],
  );
  const [text, setText] = useState('');
  const [leaving, setLeaving] = useState<string>();
  const [outcome, setOutcome] = useState<string>();
  const action = useAction();

  async function change(kind: 'home' | 'unhome', prefix: string): Promise<void> {
    setOutcome(undefined);
    await changeHoming(api, kind, prefix);
    setOutcome(`${printable(prefix)} is ${kind === 'home' ? 'now' : 'no longer'} homed here.`);
    setText('');
    setLeaving(undefined);
    loaded.reload();
  }

  return (
    <>
      <Form class="card row" onSubmit={() => action.run(() => change('home', text.trim()))}>
        <TextField label="Prefix" required placeholder="12345" value={text} onChange={setText} />
        <Button look="primary" busy={action.busy}>
          Home
        </Button>
      </Form>
      <Problem error={action.error} />
      {outcome && <Notice tone="good">{outcome}</Notice>}
      <Await loaded={loaded}>
        {({ prefixes, totalCount }) => (
          <>
            <PrefixList prefixes={prefixes} onUnhome={setLeaving} />
            <Pager
              page={page}
              shown={prefixes.length}
              total={Number(totalCount)}
              linkToPage={(to) => linkTo('prefixes', { page: to })}
            />
          </>
        )}
      </Await>
      {leaving && (
        <Dialog
          title={`Unhome ${leaving}?`}
          verb="Unhome"
          dangerous
          onSubmit={() => change('unhome', leaving)}
          onCancel={() => setLeaving(undefined)}
        >
          <p>
            This server will stop answering for its handles. They stay stored, and are served again once it is homed.
          </p>
        </Dialog>
      )}
    </>
  );
}

export function PrefixesView({ page }: { readonly page: number }): VNode {
  return (
    <Page title="Prefixes" lead="This server answers for the prefixes that are homed on it.">
      <SignedIn to="manage prefixes">
        <Prefixes page={page} />
      </SignedIn>
    </Page>
  );
}
