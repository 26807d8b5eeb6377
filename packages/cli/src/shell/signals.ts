import { codeOf } from '@hdl/core';
/** Runs work that Ctrl-C and SIGTERM ask to stop, once it calls `listen`. A second signal ends the process at once. */
export async function interruptibly<T>(work: (signal: AbortSignal, listen: () => void) => Promise<T>): Promise<T> {
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort();
  try {
    return await work(interruption.signal, () => process.once('SIGINT', interrupt).once('SIGTERM', interrupt));
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
  }
}

/** Their output is all that they do, so they have nothing left to do once nobody reads it. */
const LISTINGS = new Set(['dblist', 'dbresolve', 'dbtool:export', 'list', 'search']);

/** After `| head` a listing ends quietly. Any other command finishes its work unheard: half a batch is no success. */
export function outliveClosedPipes(commandId: string): void {
  for (const stream of [process.stdout, process.stderr]) {
    stream.prependListener('error', (error) => {
      if (codeOf(error) !== 'EPIPE') return;
      if (stream === process.stdout && LISTINGS.has(commandId)) process.exit();
      // Releases a writer that waits for the reader.
      stream.emit('drain');
    });
  }
}
