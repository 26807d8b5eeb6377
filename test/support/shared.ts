// What the test files of a run share. global-setup.ts makes each thing when a file first asks for it.
import { inject } from 'vitest';

export async function shared(kind: 'template' | 'database', name) {
  const response = await fetch(`${inject('sharedThings')}/${kind}/${name}`);
  if (!response.ok) throw new Error(await response.text());
  return response.json();
}
