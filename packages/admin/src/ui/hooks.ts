import { useEffect, useRef, useState } from 'preact/hooks';

export interface Loaded<T> {
  /** Stays while it is loaded again. */
  readonly data: T | undefined;
  readonly error: unknown;
  reload(): void;
}

/** Loads again whenever an input changes. A slow answer never replaces a newer one. */
export function useLoad<T>(load: () => Promise<T>, inputs: readonly unknown[]): Loaded<T> {
  const [state, setState] = useState<{ data?: T; error?: unknown }>({});
  const [round, setRound] = useState(0);
  useEffect(() => {
    let isCurrent = true;
    load().then(
      (data) => isCurrent && setState({ data }),
      (error) => isCurrent && setState({ error }),
    );
    return () => {
      isCurrent = false;
    };
  }, [...inputs, round]);
  return { data: state.data, error: state.error, reload: () => setRound((last) => last + 1) };
}

export interface Action {
  readonly busy: boolean;
  readonly error: unknown;
  /** Does nothing while the last work is under way, so a double click writes once. */
  run(work: () => unknown): void;
}

export function useAction(): Action {
  const [state, setState] = useState<{ busy: boolean; error?: unknown }>({ busy: false });
  const running = useRef(false);
  async function run(work: () => unknown): Promise<void> {
    if (running.current) return;
    running.current = true;
    setState({ busy: true });
    try {
      await work();
      setState({ busy: false });
    } catch (error) {
      setState({ busy: false, error });
    }
    running.current = false;
  }
  return { busy: state.busy, error: state.error, run };
}

/** Has the browser ask before the tab is closed or reloaded. */
export function useLeaveWarning(active: boolean): void {
  useEffect(() => {
    const warn = (event: Event): void => event.preventDefault();
    if (active) addEventListener('beforeunload', warn);
    return () => removeEventListener('beforeunload', warn);
  }, [active]);
}
