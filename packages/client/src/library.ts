// What `import { ... } from 'hdl'` gives. Every name here is kept for good.
import { reportErrors } from './handle-error.ts';
import { openClient } from './library-client.ts';
import type { Client, ClientOptions } from './library-types.ts';

export { HandleError } from './handle-error.ts';
export type * from './library-types.ts';

/**
 * Makes a client, which holds its own cache and sessions.
 *
 * @example
 * const client = await createClient();
 * const [url] = await client.resolve('20.1000/100', { types: ['URL'] });
 */
export function createClient(options: ClientOptions = {}): Promise<Client> {
  return openClient(options).catch(reportErrors);
}
