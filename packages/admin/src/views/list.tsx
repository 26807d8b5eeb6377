import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { homePrefix, useAccount } from '../account.ts';
import { goTo, linkTo } from '../routes.ts';
import { Button, Form, TextField } from '../ui/controls.tsx';
import { useLoad } from '../ui/hooks.ts';
import { Await, Empty, HandleLink, PAGE_SIZE, Page, Pager, SignedIn } from '../ui/page.tsx';

interface ListProps {
  readonly prefix: string;
  readonly page: number;
}

function Listing({ prefix, page }: ListProps): VNode {
  const { api } = useAccount();
  const [text, setText] = useState(prefix);
  const loaded = useLoad(
    () => api.get<{ totalCount: string; handles: string[] }>('handles', { prefix, page, pageSize: PAGE_SIZE }),
    [api],
  );
  function submit(): void {
    if (text.trim() === prefix && page === 0) loaded.reload();
    else goTo('list', { prefix: text.trim() });
  }
  return (
    <>
      <Form class="card row" onSubmit={submit}>
        <TextField label="Prefix" required value={text} onChange={setText} />
        <Button look="primary">List</Button>
      </Form>
      <Await loaded={loaded}>
        {({ handles, totalCount }) => (
          <>
            {handles.length === 0 ? (
              <Empty>No handles.</Empty>
            ) : (
              <ul class="card list">
                {handles.map((handle) => (
                  <li key={handle}>
                    <HandleLink handle={handle} />
                  </li>
                ))}
              </ul>
            )}
            <Pager
              page={page}
              shown={handles.length}
              total={Number(totalCount)}
              linkToPage={(to) => linkTo('list', { prefix, page: to })}
            />
          </>
        )}
      </Await>
    </>
  );
}

export function ListView({ prefix, page }: ListProps): VNode {
  const { identity } = useAccount();
  return (
    <Page title="List handles" lead="All handles of one prefix.">
      <SignedIn to="list handles">
        <Listing prefix={prefix || homePrefix(identity)} page={page} />
      </SignedIn>
    </Page>
  );
}
