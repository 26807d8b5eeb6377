import { HdlError, UsageError } from '@hdl/core';
import type { BatchFile } from '../batch-file.ts';
import { logClosing, logOpening, logResult, type Result, resultToJson, type Totals } from '../formats/log.ts';
import { Journal, type Progress } from './journal.ts';
import { LogFile } from './log-file.ts';
import { type Checkpoint, type RunOptions, runEntries } from './runner.ts';
import { ServerLostError } from './sender.ts';

export interface RunFileOptions extends Pick<RunOptions, 'resolver' | 'credentials' | 'askPassphrase' | 'signal'> {
  readonly logPath: string | undefined;
  /** Takes the log if it has no path. */
  readonly print: (text: string) => Promise<void>;
  /** Takes the results as objects, beside the log. */
  readonly report?: ((results: readonly object[]) => Promise<void>) | undefined;
  readonly resume: boolean;
  /** The options that say where the batch goes and as whom. A resumed run must have the same. */
  readonly target: string;
  /** Where finished runs are remembered. */
  readonly stateDir: string;
  readonly onProgress: (totals: Totals) => void;
  readonly notify: (message: string) => void;
}

/** Runs a batch with its log and its journal. Throws if the run ends before the file does. */
export async function runBatchFile(file: BatchFile, options: RunFileOptions): Promise<Totals> {
  const { resume, notify } = options;
  if (resume && !file.stats) {
    throw new UsageError('A pipe cannot be resumed.', { remedy: 'Save the batch as a file, and run that.' });
  }
  const journal = file.stats && (await Journal.forBatch(file.path, options.target, options.stateDir));
  let earlier: Progress | undefined;
  if (journal?.interrupted && resume) {
    earlier = journal.readProgress();
    notify(`Resuming after line ${earlier.checkpoint.loggedLine}.`);
  } else if (journal?.interrupted) {
    notify('An earlier run of this file was interrupted. Without --resume, this one starts from the beginning.');
  } else if (resume) {
    const totals = journal?.readFinished();
    if (totals) {
      notify(
        `Nothing to resume: this batch has finished, with ${totals.succeeded} of ${totals.total} operations done.`,
      );
      return totals;
    }
    notify('No earlier run of this file is on record, so it starts from the beginning.');
  }
  return new FileRun(file, options, journal, earlier).run();
}

class FileRun {
  private readonly totals: Totals;
  private readonly logFile: LogFile | undefined;
  private checkpoint: Checkpoint | undefined;

  constructor(
    private readonly file: BatchFile,
    private readonly options: RunFileOptions,
    private journal: Journal | undefined,
    private readonly earlier: Progress | undefined,
  ) {
    this.totals = { succeeded: 0, total: 0, faults: 0, ...earlier?.totals };
    this.checkpoint = earlier?.checkpoint;
    this.logFile = options.logPath ? new LogFile(options.logPath, file.stats, earlier?.log) : undefined;
  }

  async run(): Promise<Totals> {
    const { file, totals, earlier } = this;
    const start = new Date();
    if (!this.logFile?.position.bytes) await this.log(logOpening(start));
    let stop: { readonly error: unknown } | undefined;
    try {
      await runEntries(file.entries(), { ...this.options, record: this.record, resumeFrom: earlier?.checkpoint });
    } catch (error) {
      stop = { error };
      if (error instanceof ServerLostError)
        await this.log(logResult({ entry: error.entry, failure: error.message }, totals));
    }
    await this.journal?.close();
    const operations = totals.total - (earlier?.totals.total ?? 0);
    await this.log(logClosing(totals, { start, lines: file.linesRead, operations }));
    this.logFile?.close();
    if (stop) throw this.explain(stop.error);
    // A run that reached no server has left everything to do.
    if (totals.succeeded === 0 && !this.checkpoint?.answeredPrefixes.length) this.journal?.discard();
    else this.journal?.markFinished(totals);
    return totals;
  }

  /**
   * A kill may fall between the log and the journal. A log file goes first, since resuming cuts it back to the
   * journal. Standard output goes last, since it cannot be taken back.
   */
  private readonly record = async (results: readonly Result[], checkpoint: Checkpoint): Promise<void> => {
    const { totals, logFile } = this;
    let text = '';
    for (const result of results) text += logResult(result, totals);
    if (text) logFile?.write(text);
    const saving = this.save(checkpoint);
    const reporting = this.options.report?.(results.flatMap((result) => resultToJson(result) ?? []));
    await Promise.all([saving, !logFile && text && this.options.print(text), reporting]);
    if (text) this.options.onProgress(totals);
  };

  private async save(checkpoint: Checkpoint): Promise<void> {
    const first = !this.checkpoint;
    this.checkpoint = checkpoint;
    try {
      await this.journal?.save({ checkpoint, totals: this.totals, log: this.logFile?.position });
    } catch (error) {
      // Handle.Net needs no place to write, so a script that never resumes must not need one either.
      if (!first || this.options.resume || !(error instanceof HdlError)) throw error;
      this.options.notify(`${error.message} This run cannot be resumed.`);
      this.journal = undefined;
    }
  }

  private async log(text: string): Promise<void> {
    if (this.logFile) this.logFile.write(text);
    else await this.options.print(text);
  }

  private explain(error: unknown): unknown {
    const lost = error instanceof ServerLostError;
    if (!lost && error !== this.options.signal?.reason) return error;
    const stopped = `The batch stopped after line ${this.checkpoint?.loggedLine ?? 0}`;
    return new HdlError('BATCH_STOPPED', lost ? `${stopped}, since the server no longer answers.` : `${stopped}.`, {
      cause: error,
      remedy: this.journal
        ? 'To go on, run the same command with --resume.'
        : 'Some of the operations just after that line may have been carried out.',
    });
  }
}
