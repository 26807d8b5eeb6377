import { prefixOf, toBarePrefix, type ValueReference } from '@hdl/core';
import { createContext } from 'preact';
import { useContext, useMemo, useState } from 'preact/hooks';
import { ANONYMOUS, Connection } from './api/connection.ts';
import { type AdminSession, closeSession } from './api/sessions.ts';

/** Who the user is, and the connection that acts as them. */
export interface Account {
  readonly api: Connection;
  readonly identity: ValueReference | undefined;
  askToSignIn(): void;
}

export interface AccountControl {
  readonly account: Account;
  readonly isAsking: boolean;
  /** Without a session, the question is just dropped. */
  finishSignIn(session?: AdminSession): void;
  signOut(): Promise<void>;
}

const STORAGE_KEY = 'hdl-admin-session';

export const AccountContext = createContext<Account>({ api: ANONYMOUS, identity: undefined, askToSignIn: () => {} });

export function useAccount(): Account {
  return useContext(AccountContext);
}

/** The prefix that this identity most likely works in. */
export function homePrefix(identity: ValueReference | undefined): string {
  if (!identity) return '';
  const bare = toBarePrefix(identity.handle);
  return bare === identity.handle ? prefixOf(bare) : bare;
}

/** The session outlasts a reload, but not the tab. */
export function useAccountControl(): AccountControl {
  const [session, setSession] = useState<AdminSession | null>(() =>
    JSON.parse(sessionStorage.getItem(STORAGE_KEY) ?? 'null'),
  );
  const [isAsking, setAsking] = useState(false);

  function keep(next: AdminSession | null): void {
    sessionStorage.setItem(STORAGE_KEY, JSON.stringify(next));
    setSession(next);
  }

  const account = useMemo(() => {
    const askAgain = (): void => {
      // A batch may still be using an earlier session.
      if (session && sessionStorage.getItem(STORAGE_KEY) !== JSON.stringify(session)) return;
      keep(null);
      setAsking(true);
    };
    return {
      api: new Connection(session?.id, askAgain),
      identity: session?.identity,
      askToSignIn: () => setAsking(true),
    };
  }, [session]);

  return {
    account,
    isAsking,
    finishSignIn(opened) {
      if (opened) keep(opened);
      setAsking(false);
    },
    async signOut() {
      sessionStorage.removeItem(STORAGE_KEY);
      if (session) await closeSession(session);
      // Leaves no private value or batch file in the page.
      location.reload();
    },
  };
}
