import { foldCase, printable, type ValueJson } from '@hdl/core';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { useAccount } from '../account.ts';
import { goTo, linkTo } from '../routes.ts';
import { Button, Form, partOf, Rows, TextField } from '../ui/controls.tsx';
import { useLoad } from '../ui/hooks.ts';
import { Await, Empty, HandleLink, PAGE_SIZE, Page, Pager, SignedIn } from '../ui/page.tsx';
import { ValueData } from '../values/data-view.tsx';
import { COMMON_TYPES } from '../values/kinds.ts';

interface SearchProps {
  /** Each is TYPE=PATTERN. */
  readonly matches: readonly string[];
  readonly prefix: string;
  readonly page: number;
}

interface Condition {
  readonly type: string;
  readonly pattern: string;
}

interface Found {
  readonly records: readonly { readonly handle: string; readonly values: readonly ValueJson[] }[];
}

const BLANK_CONDITION: Condition = { type: 'URL', pattern: '' };

function conditionOf(match: string): Condition {
  const [type = '', ...rest] = match.split('=');
  return { type, pattern: rest.join('=') };
}

function Results({ matches, prefix, page }: SearchProps): VNode {
  const { api } = useAccount();
  const query = { match: matches, prefix: prefix || undefined };
  const loaded = useLoad(() => api.get<Found>('search', { ...query, page, pageSize: PAGE_SIZE, values: true }), [api]);
  const types = matches.map((match) => foldCase(conditionOf(match).type));
  return (
    <Await loaded={loaded}>
      {({ records }) => (
        <>
          {records.length === 0 ? (
            <Empty>
              {page > 0
                ? 'No further handle matches.'
                : 'No handle matches. To find a part of a value, put * around it.'}
            </Empty>
          ) : (
            <ul class="card list">
              {records.map(({ handle, values }) => (
                <li key={handle} class="found">
                  <HandleLink handle={handle} />
                  {values
                    .filter(({ type }) => types.includes(foldCase(type)))
                    .map((value) => (
                      <div key={value.index} class="match">
                        <small>{printable(value.type)}</small>
                        <ValueData value={value} />
                      </div>
                    ))}
                </li>
              ))}
            </ul>
          )}
          <Pager page={page} shown={records.length} linkToPage={(to) => linkTo('search', { ...query, page: to })} />
        </>
      )}
    </Await>
  );
}

export function SearchView(props: SearchProps): VNode {
  const asked = props.matches.map(conditionOf);
  const [conditions, setConditions] = useState<readonly Condition[]>(asked.length > 0 ? asked : [BLANK_CONDITION]);
  const [prefix, setPrefix] = useState(props.prefix);
  const [round, setRound] = useState(0);
  function submit(): void {
    const before = location.hash;
    const match = conditions.map(({ type, pattern }) => `${type.trim()}=${pattern}`);
    goTo('search', { match, prefix: prefix.trim() || undefined });
    if (location.hash === before) setRound(round + 1);
  }
  return (
    <Page
      title="Search"
      lead="Find handles by their public values. A pattern covers the whole value, and * stands for any text."
    >
      <SignedIn to="search">
        <Form class="card stack" onSubmit={submit}>
          <Rows noun="condition" blank={BLANK_CONDITION} value={conditions} onChange={setConditions}>
            {(row) => (
              <>
                <TextField label="Type" narrow required suggestions={COMMON_TYPES} {...partOf(row, 'type')} />
                <TextField label="Pattern" required placeholder="https://example.org/*" {...partOf(row, 'pattern')} />
              </>
            )}
          </Rows>
          <div class="row">
            <TextField label="Prefix" narrow placeholder="any" value={prefix} onChange={setPrefix} />
            <Button look="primary">Search</Button>
          </div>
        </Form>
        {asked.length > 0 && <Results key={round} {...props} />}
      </SignedIn>
    </Page>
  );
}
