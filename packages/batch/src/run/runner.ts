import { DEFAULT_FLAGS, type Resolver, type SendOptions } from '@hdl/client';
import { Flag, foldCase, HdlError } from '@hdl/core';
import type { AskPassphrase, Credentials } from '@hdl/core/node';
import type { AuthenticateEntry, BatchEntry, SessionSettings, WriteEntry } from '../formats/index.ts';
import type { Result } from '../formats/log.ts';
import { signIn } from '../sign-in.ts';
import { governsOthers, holdsGoverningValues, replacesValues } from './effects.ts';
import { Pipeline, type Position, START } from './pipeline.ts';
import { Sender } from './sender.ts';

/** All that a later run needs to go on from here. */
export interface Checkpoint extends Position {
  readonly answeredPrefixes: readonly string[];
}

export interface RunOptions {
  readonly resolver: Resolver;
  /** The identity until the first AUTHENTICATE. */
  readonly credentials?: Credentials | undefined;
  readonly askPassphrase?: AskPassphrase | undefined;
  /** Takes the next results in file order. Nothing is sent that a checkpoint given here does not have in doubt. */
  readonly record: (results: readonly Result[], checkpoint: Checkpoint) => Promise<void>;
  readonly resumeFrom?: Checkpoint | undefined;
  /** Ends the run once what is under way has been answered. */
  readonly signal?: AbortSignal | undefined;
}

const LOOK_AHEAD = 128;

/** Runs many entries at once, with the results and the order of running them one by one. */
export async function runEntries(source: AsyncIterable<readonly BatchEntry[]>, options: RunOptions): Promise<void> {
  const runner = new Runner(options);
  try {
    for await (const entries of source) await runner.take(entries);
  } finally {
    await runner.pipeline.drained();
  }
}

class Runner {
  readonly pipeline: Pipeline;
  private readonly sender: Sender;
  private sendOptions: SendOptions;
  /** The line of a bad AUTHENTICATE that no good one has followed yet. */
  private badIdentityLine: number | undefined;
  /** The last AUTHENTICATE of the part that an earlier run has done. */
  private earlierIdentity: AuthenticateEntry | undefined;
  /** For the entries just ahead that replace values: whether those values govern other handles. */
  private replacesGoverning = new Map<BatchEntry, boolean>();
  /**
   * Set while everything under way went, in file order, to this one pipeline of a server. That server sees to it that
   * a change to a group comes in its turn, so nothing needs looking up.
   */
  private orderedOn: object | undefined;

  constructor(private readonly options: RunOptions) {
    this.sendOptions = { credentials: options.credentials };
    this.sender = new Sender(options.resolver, options.resumeFrom?.answeredPrefixes);
    this.pipeline = new Pipeline(
      (results, position) => options.record(results, { ...position, answeredPrefixes: [...this.sender.answered] }),
      options.resumeFrom ?? START,
    );
  }

  async take(entries: readonly BatchEntry[]): Promise<void> {
    const { resumeFrom = START, signal } = this.options;
    for (const [position, entry] of entries.entries()) {
      if (entry.line <= resumeFrom.loggedLine) {
        this.noteState(entry);
        continue;
      }
      if (this.earlierIdentity) await this.resumeIdentity(this.earlierIdentity);
      if (this.pipeline.full) await this.pipeline.room();
      signal?.throwIfAborted();
      if (this.orderedOn && !this.keepsOrder(entry)) await this.drainAndOrderOn(undefined);
      if (!this.orderedOn && this.needsLookUp(entry) && !this.replacesGoverning.has(entry)) {
        await this.lookAhead(entries.slice(position, position + LOOK_AHEAD));
      }
      if (this.runsAlone(entry)) await this.runAlone(entry);
      else this.add(entry);
    }
  }

  private runsAlone(entry: BatchEntry): boolean {
    if (entry.kind !== 'write') return entry.kind !== 'invalid';
    return governsOthers(entry.request, this.sendOptions.credentials) || this.replacesGoverning.get(entry) === true;
  }

  private needsLookUp(entry: BatchEntry): entry is WriteEntry {
    return entry.kind === 'write' && replacesValues(entry.request) && !this.badIdentityLine && !this.runsAlone(entry);
  }

  private keepsOrder(entry: BatchEntry): boolean {
    if (entry.kind !== 'write') return entry.kind === 'invalid';
    return this.pipeline.sendsInTurn(entry) && this.serverPipelineFor(entry) === this.orderedOn;
  }

  private serverPipelineFor({ request }: WriteEntry): object | undefined {
    return this.options.resolver.pipelineFor(request, this.sendOptions);
  }

  private async drainAndOrderOn(serverPipeline: object | undefined): Promise<void> {
    await this.pipeline.drained();
    this.orderedOn = serverPipeline;
  }

  /** The one pipeline that takes all these writes, unless some must wait for others, or a resumed run doubts them. */
  private commonPipeline(writes: readonly WriteEntry[]): object | undefined {
    const inDoubt = new Set(this.options.resumeFrom?.inDoubt);
    const handles = new Set(writes.map(({ request }) => foldCase(request.handle)));
    if (handles.size < writes.length || writes.some(({ line }) => inDoubt.has(line))) return undefined;
    const [first, ...others] = new Set(writes.map((entry) => this.serverPipelineFor(entry)));
    return others.length === 0 ? first : undefined;
  }

  /** Stops at the next entry that runs alone, since that one may make a group of a handle that is none yet. */
  private async lookAhead(entries: readonly BatchEntry[]): Promise<void> {
    const end = entries.findIndex((entry) => this.runsAlone(entry));
    const writes = entries.slice(0, end < 0 ? undefined : end).filter((entry) => entry.kind === 'write');
    const serverPipeline = this.commonPipeline(writes);
    if (serverPipeline) return this.drainAndOrderOn(serverPipeline);
    const ask = async (entry: WriteEntry): Promise<[BatchEntry, boolean]> => [
      entry,
      await holdsGoverningValues(this.options.resolver, entry.request.handle),
    ];
    this.replacesGoverning = new Map(await Promise.all(writes.filter((entry) => this.needsLookUp(entry)).map(ask)));
  }

  private async runAlone(entry: BatchEntry): Promise<void> {
    await this.pipeline.drained();
    if (entry.kind === 'authenticate') await this.authenticate(entry);
    else this.add(entry);
    await this.pipeline.drained();
  }

  private async authenticate(entry: AuthenticateEntry): Promise<void> {
    const outcome = await signIn(entry, this.options.askPassphrase);
    if ('reason' in outcome) this.add(outcome);
    else {
      this.actAs(outcome);
      this.pipeline.addSettled(entry);
    }
  }

  private add(entry: BatchEntry): void {
    const { pipeline, sender, sendOptions, badIdentityLine } = this;
    if (entry.kind !== 'write' && entry.kind !== 'homing') {
      this.noteState(entry);
      pipeline.addSettled(entry);
    } else if (badIdentityLine) {
      pipeline.addSettled(entry, `Not sent, since the AUTHENTICATE at line ${badIdentityLine} is invalid`);
    } else if (entry.kind === 'homing') pipeline.add(entry, () => sender.home(entry, sendOptions));
    else pipeline.add(entry, (maybeDoneBefore) => sender.write(entry, sendOptions, maybeDoneBefore));
  }

  private noteState(entry: BatchEntry): void {
    if (entry.kind === 'session') this.sendOptions = { ...this.sendOptions, ...sessionOptions(entry.settings) };
    else if (entry.kind === 'authenticate') this.earlierIdentity = entry;
    else if (entry.kind === 'invalid' && entry.endsIdentity) {
      this.badIdentityLine = entry.line;
      this.earlierIdentity = undefined;
    }
  }

  /** Failing every remaining entry for want of the key would use up the one chance to resume. */
  private async resumeIdentity(entry: AuthenticateEntry): Promise<void> {
    const outcome = await signIn(entry, this.options.askPassphrase);
    if ('reason' in outcome) throw new HdlError('CANNOT_RESUME', `Line ${entry.line}: ${outcome.reason}`);
    this.earlierIdentity = undefined;
    this.actAs(outcome);
  }

  /** The resolver ties a session to the credentials object, so each AUTHENTICATE gets a new one. */
  private actAs(credentials: Credentials): void {
    this.sendOptions = { ...this.sendOptions, credentials };
    this.badIdentityLine = undefined;
  }
}

function sessionOptions({ useSession, encrypt, certify }: SessionSettings): SendOptions {
  return { session: useSession, flags: DEFAULT_FLAGS | (encrypt ? Flag.encrypt : 0) | (certify ? Flag.certify : 0) };
}
