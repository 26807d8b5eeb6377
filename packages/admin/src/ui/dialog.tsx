import { printable } from '@hdl/core';
import type { ComponentChildren, VNode } from 'preact';
import { useId, useLayoutEffect, useRef } from 'preact/hooks';
import { Button, Form } from './controls.tsx';
import { useAction } from './hooks.ts';
import { Problem } from './page.tsx';

export interface DialogProps {
  readonly title: string;
  /** The text of the main button. */
  readonly verb: string;
  readonly dangerous?: boolean;
  /** What it throws is shown, and the dialog stays as it is. */
  readonly onSubmit: () => unknown;
  readonly onCancel: () => void;
  readonly children?: ComponentChildren;
}

/** Holds back its form until it is ticked, so that a double click cannot overrule a conflict unseen. */
export function Acknowledgement(): VNode {
  return (
    <label class="check">
      <input type="checkbox" required />I have seen these changes
    </label>
  );
}

/** A modal form. The browser keeps the focus inside it, and closes it on Escape. */
export function Dialog({ title, verb, dangerous, onSubmit, onCancel, children }: DialogProps): VNode {
  const dialog = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  const action = useAction();
  useLayoutEffect(() => {
    const opener = document.activeElement as HTMLElement | null;
    dialog.current?.showModal();
    // The opener can take the focus only once the dialog has gone.
    return () => queueMicrotask(() => opener?.focus());
  }, []);
  return (
    <dialog ref={dialog} aria-labelledby={titleId} onClose={onCancel}>
      <Form onSubmit={() => action.run(onSubmit)}>
        <h2 id={titleId}>{printable(title)}</h2>
        <div class="stack body">{children}</div>
        <footer>
          <Problem error={action.error} />
          <Button onClick={onCancel}>Cancel</Button>
          <Button look={dangerous ? 'danger' : 'primary'} busy={action.busy}>
            {verb}
          </Button>
        </footer>
      </Form>
    </dialog>
  );
}
