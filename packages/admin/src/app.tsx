import { formatReference, printable } from '@hdl/core';
import type { VNode } from 'preact';
import { useRef } from 'preact/hooks';
import { AccountContext, type AccountControl, useAccountControl } from './account.ts';
import { linkTo, type Route, useRoute, type ViewName } from './routes.ts';
import { Button } from './ui/controls.tsx';
import { BatchView } from './views/batch.tsx';
import { CreateView } from './views/create.tsx';
import { HistoryView } from './views/history.tsx';
import { ListView } from './views/list.tsx';
import { LookUpView } from './views/look-up.tsx';
import { PrefixesView } from './views/prefixes.tsx';
import { RecordView } from './views/record.tsx';
import { SearchView } from './views/search.tsx';
import { SignInDialog } from './views/sign-in.tsx';
import { StatusView } from './views/status.tsx';

const SECTIONS: readonly (readonly [ViewName, string])[] = [
  ['', 'Look up'],
  ['list', 'List'],
  ['search', 'Search'],
  ['create', 'Create'],
  ['batch', 'Batch'],
  ['prefixes', 'Prefixes'],
  ['status', 'Status'],
];

function View({ view, parameters }: Route): VNode | null {
  const text = (name: string): string => parameters.get(name) ?? '';
  const page = Math.max(0, Number.parseInt(text('page'), 10) || 0);
  switch (view) {
    case 'handle':
      return <RecordView handle={text('handle')} />;
    case 'history':
      return <HistoryView handle={text('handle')} />;
    case 'list':
      return <ListView prefix={text('prefix')} page={page} />;
    case 'search':
      return <SearchView matches={parameters.getAll('match')} prefix={text('prefix')} page={page} />;
    case 'create':
      return <CreateView handle={text('handle')} copyOf={text('copy')} />;
    case 'batch':
      return null;
    case 'prefixes':
      return <PrefixesView page={page} />;
    case 'status':
      return <StatusView />;
    default:
      return <LookUpView />;
  }
}

function Header({ view, control }: { readonly view: string; readonly control: AccountControl }): VNode {
  const { identity, askToSignIn } = control.account;
  const current = SECTIONS.some(([name]) => name === view) ? view : '';
  return (
    <header>
      <a class="brand" href={linkTo('')}>
        <svg viewBox="0 0 16 16" aria-hidden="true">
          <rect width="16" height="16" rx="3" fill="#0b5cad" />
          <path d="M4 3h2v3h5v1h1v6h-2V8H6v5H4z" fill="#fff" />
        </svg>
        Handle admin
      </a>
      <nav aria-label="Sections">
        {SECTIONS.map(([name, title]) => (
          <a key={name} href={linkTo(name)} aria-current={name === current ? 'page' : undefined}>
            {title}
          </a>
        ))}
      </nav>
      <div class="account">
        {identity && <span class="mono">{printable(formatReference(identity))}</span>}
        <Button onClick={identity ? control.signOut : askToSignIn}>{identity ? 'Sign out' : 'Sign in'}</Button>
      </div>
    </header>
  );
}

export function App(): VNode {
  const route = useRoute();
  const control = useAccountControl();
  // Once opened, the batch view stays, so that a run goes on while the user looks at something else.
  const batchWasOpened = useRef(false);
  batchWasOpened.current ||= route.view === 'batch';
  return (
    <AccountContext value={control.account}>
      <Header view={route.view} control={control} />
      <main>
        <View key={`${route.view}?${route.parameters}`} {...route} />
        {batchWasOpened.current && <BatchView hidden={route.view !== 'batch'} />}
      </main>
      {control.isAsking && <SignInDialog onDone={control.finishSignIn} />}
    </AccountContext>
  );
}
