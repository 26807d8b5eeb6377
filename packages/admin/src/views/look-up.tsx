import { handleFromPasted } from '@hdl/core';
import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { homePrefix, useAccount } from '../account.ts';
import { goTo } from '../routes.ts';
import { Button, Form, TextField } from '../ui/controls.tsx';
import { Page } from '../ui/page.tsx';

export function LookUpView(): VNode {
  const { identity } = useAccount();
  const [text, setText] = useState('');
  return (
    <Page title="Look up a handle" lead="Type a handle, or paste it as hdl:…, doi:… or the URL of a proxy.">
      <Form class="card row" onSubmit={() => goTo('handle', { handle: handleFromPasted(text.trim()) })}>
        <TextField
          label="Handle"
          placeholder={`${homePrefix(identity) || '12345'}/report`}
          required
          autofocus
          value={text}
          onChange={setText}
        />
        <Button look="primary">Look up</Button>
      </Form>
    </Page>
  );
}
