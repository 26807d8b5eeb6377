import { randomBytes } from 'node:crypto';
import { FairTable, type TableLimits } from '../../limits/fair-table.ts';
import { senderOf } from '../../limits/senders.ts';
import { sizeOfProof } from '../../service/evidence.ts';
import type { RestSession, SignedIn } from './types.ts';

const LIMITS: TableLimits = { entries: 10_000, entriesPerSender: 5000, bytes: 8 << 20 };

/** Strangers can open sessions at will, so theirs are kept apart and push out only each other. */
export class SessionTable {
  private readonly idleMs: number;
  private readonly anonymous: FairTable<string, RestSession>;
  private readonly signedIn: FairTable<string, RestSession>;

  constructor(idleMs: number, limits = LIMITS) {
    this.idleMs = idleMs;
    this.anonymous = new FairTable(limits);
    this.signedIn = new FairTable(limits);
  }

  open(address: string): RestSession {
    const id = randomBytes(20).toString('hex');
    return this.keep({ id, nonce: randomBytes(16), address, lastUsedAt: 0, user: undefined });
  }

  find(id: string): RestSession | undefined {
    const session = this.lookUp(id);
    if (!session) return undefined;
    if (Date.now() - session.lastUsedAt <= this.idleMs) return this.keep(session);
    this.end(session);
    return undefined;
  }

  setUser(session: RestSession, user: SignedIn | undefined): void {
    // A session that ended while its proof was being checked stays ended.
    if (!this.lookUp(session.id)) return;
    this.end(session);
    session.user = user;
    this.keep(session);
  }

  end({ id }: RestSession): void {
    this.signedIn.delete(id);
    this.anonymous.delete(id);
  }

  private lookUp(id: string): RestSession | undefined {
    return this.signedIn.get(id) ?? this.anonymous.get(id);
  }

  private keep(session: RestSession): RestSession {
    const { id, user, address } = session;
    session.lastUsedAt = Date.now();
    if (!user) this.anonymous.set(id, session, senderOf(address));
    else this.signedIn.set(id, session, user.caller.account, user.id.length + sizeOfProof(user.caller));
    return session;
  }
}
