// The parts that views are made of.
import { HdlError, messageOf, printable } from '@hdl/core';
import type { ComponentChildren, VNode } from 'preact';
import { useLayoutEffect, useRef } from 'preact/hooks';
import { useAccount } from '../account.ts';
import { linkTo } from '../routes.ts';
import { Button } from './controls.tsx';
import type { Loaded } from './hooks.ts';

interface Parent {
  readonly children?: ComponentChildren;
}

interface PageProps extends Parent {
  readonly title: string;
  readonly lead?: ComponentChildren;
  readonly actions?: ComponentChildren;
  readonly hidden?: boolean;
}

/** A new view takes the focus, as a new document would: on its first field if it asks, else on its heading. */
export function Page({ title, lead, actions, hidden, children }: PageProps): VNode {
  const section = useRef<HTMLElement>(null);
  useLayoutEffect(() => {
    if (hidden) return;
    document.title = `${printable(title)} · Handle admin`;
    const find = (selector: string): HTMLElement | null | undefined => section.current?.querySelector(selector);
    (find('[autofocus]') ?? find('h1'))?.focus();
  }, [title, hidden]);
  return (
    <section class="page" ref={section} hidden={hidden}>
      <div class="title">
        <div>
          <h1 tabIndex={-1}>{printable(title)}</h1>
          {lead && <p class="soft">{lead}</p>}
        </div>
        {actions && <div class="actions">{actions}</div>}
      </div>
      {children}
    </section>
  );
}

export function Notice({
  tone = 'info',
  children,
}: Parent & { readonly tone?: 'info' | 'good' | 'warning' | 'bad' }): VNode {
  return (
    <div class={`notice ${tone}`} role={tone === 'bad' || tone === 'warning' ? 'alert' : 'status'}>
      {children}
    </div>
  );
}

export function explain(error: unknown): string {
  return [messageOf(error), error instanceof HdlError && error.remedy].filter(Boolean).join(' ');
}

export function Problem({ error }: { readonly error: unknown }): VNode | null {
  return error ? <Notice tone="bad">{printable(explain(error))}</Notice> : null;
}

export function Await<T>({
  loaded,
  children,
}: {
  readonly loaded: Loaded<T>;
  readonly children: (data: T) => ComponentChildren;
}): ComponentChildren {
  if (loaded.error) return <Problem error={loaded.error} />;
  return loaded.data === undefined ? <p class="soft loading">Loading…</p> : children(loaded.data);
}

export function Empty({ children }: Parent): VNode {
  return <div class="card empty">{children}</div>;
}

export function SignedIn({ to, children }: Parent & { readonly to: string }): VNode {
  const { identity, askToSignIn } = useAccount();
  if (identity) return <>{children}</>;
  return (
    <Empty>
      <p>This needs an identity with the right to it.</p>
      <Button look="primary" onClick={askToSignIn}>
        Sign in to {to}
      </Button>
    </Empty>
  );
}

export function HandleLink({ handle }: { readonly handle: string }): VNode {
  return (
    <a class="mono" href={linkTo('handle', { handle })}>
      {printable(handle)}
    </a>
  );
}

export const PAGE_SIZE = 50;

interface PagerProps {
  readonly page: number;
  readonly shown: number;
  /** Where it is unknown, a full page may have a next one. */
  readonly total?: number;
  readonly linkToPage: (page: number) => string;
}

export function Pager({ page, shown, total, linkToPage }: PagerProps): VNode {
  const first = page * PAGE_SIZE;
  const hasNext = total === undefined ? shown === PAGE_SIZE : first + shown < total;
  const range = shown > 0 && `${first + 1}–${first + shown}${total ? ` of ${total.toLocaleString('en')}` : ''}`;
  return (
    <nav class="pager" aria-label="Pages">
      <span class="soft">{range}</span>
      {page > 0 && (
        <a class="button" href={linkToPage(page - 1)}>
          Previous
        </a>
      )}
      {hasNext && (
        <a class="button" href={linkToPage(page + 1)}>
          Next
        </a>
      )}
    </nav>
  );
}
