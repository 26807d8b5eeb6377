const listenersOf = new WeakMap<AbortSignal, Set<(reason: unknown) => void>>();

/** Gives a function that stops listening. Hundreds of requests may share a signal, so they share one listener too. */
export function onAbort(signal: AbortSignal | undefined, listener: (reason: unknown) => void): () => void {
  if (!signal) return () => {};
  const listeners = listenersOf.get(signal) ?? watch(signal);
  listeners.add(listener);
  return () => listeners.delete(listener);
}

function watch(signal: AbortSignal): Set<(reason: unknown) => void> {
  const listeners = new Set<(reason: unknown) => void>();
  listenersOf.set(signal, listeners);
  const tellAll = (): void => {
    for (const listener of listeners) listener(signal.reason);
  };
  signal.addEventListener('abort', tellAll, { once: true });
  return listeners;
}

/** Stops waiting when the signal fires. The work goes on, for others may be waiting for it too. */
export function unlessAborted<T>(work: Promise<T>, signal: AbortSignal | undefined): Promise<T> {
  if (!signal) return work;
  return new Promise((resolve, reject) => {
    if (signal.aborted) reject(signal.reason);
    work.then(resolve, reject).finally(onAbort(signal, reject));
  });
}
