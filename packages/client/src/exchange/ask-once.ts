import { onAbort } from '../abort.ts';
import type { Endpoint } from '../transport/endpoint.ts';
import type { LinkOptions } from '../transport/link.ts';
import { openLink } from '../transport/open-link.ts';
import { Call, type Question, type ServerResponse, type Trace } from './call.ts';

export interface AskOptions extends Omit<LinkOptions, 'repeatable'> {
  readonly repeatable?: boolean | undefined;
  readonly trace?: Trace | undefined;
}

/** A request that is harmless to repeat, on a link of its own and outside any session. */
export async function askOnce(endpoint: Endpoint, question: Question, options: AskOptions): Promise<ServerResponse> {
  const call = new Call(endpoint, question, undefined, options.trace);
  const link = await openLink(endpoint, { ...options, repeatable: options.repeatable ?? true });
  const stopListening = onAbort(options.signal, (reason) => link.close(reason));
  try {
    options.signal?.throwIfAborted();
    return await call.send(link);
  } finally {
    stopListening();
    link.close();
  }
}
