import { logResult, OPERATION_NAMES, type Totals } from '@hdl/batch/formats';
import { HdlError, type ValueReference } from '@hdl/core';
import type { VNode } from 'preact';
import { useRef, useState } from 'preact/hooks';
import { useAccount } from '../account.ts';
import { checkBatch, type Result, runBatch } from '../batch/run.ts';
import { type BatchInput, BatchSource } from '../batch/source.ts';
import { Button, FileField, Select } from '../ui/controls.tsx';
import { download } from '../ui/files.ts';
import { counted } from '../ui/format.ts';
import { useAction, useLeaveWarning, useLoad } from '../ui/hooks.ts';
import { Await, Notice, Page, Problem } from '../ui/page.tsx';

const SHOWN_LINES = 200;
const ENCODINGS = ['utf-8', 'windows-1252', 'windows-1250', 'windows-1251', 'shift_jis', 'gbk'].map(
  (name) => [name, name === 'utf-8' ? 'Unicode' : name] as const,
);

/** The lines of genericbatch's log. */
class Log {
  readonly totals: Totals = { succeeded: 0, total: 0, faults: 0 };
  readonly lines: string[] = [];
  readonly firstFaults: string[] = [];

  add(result: Result): void {
    const { faults } = this.totals;
    const line = logResult(result, this.totals);
    if (line) this.lines.push(line);
    if (this.totals.faults > faults && faults < SHOWN_LINES) this.firstFaults.push(line);
  }
}

interface Plan {
  readonly source: BatchSource;
  readonly counts: ReadonlyMap<string, number>;
  /** The results that are certain before anything is sent. */
  readonly faults: Log;
  /** Whether a write comes before the first AUTHENTICATE. */
  readonly needsIdentity: boolean;
}

async function planOf(input: BatchInput, identity: ValueReference | undefined): Promise<Plan> {
  const source = await BatchSource.open(input, identity);
  const [counts, faults] = [new Map<string, number>(), new Log()];
  let needsIdentity: boolean | undefined;
  for await (const { entry, failure } of checkBatch(source)) {
    if (entry.kind === 'authenticate') needsIdentity ??= false;
    else if (entry.kind === 'invalid' || failure) faults.add({ entry, failure });
    else if (entry.kind !== 'session') {
      const name = entry.kind === 'homing' ? entry.request.kind : OPERATION_NAMES[entry.request.kind];
      counts.set(name, (counts.get(name) ?? 0) + 1);
      needsIdentity ??= true;
    }
  }
  if (!source.clash) return { source, counts, faults, needsIdentity: needsIdentity ?? false };
  throw new HdlError('SAME_NAME', `The batch names both ${source.clash}, which a browser cannot tell apart.`, {
    remedy: 'Rename one of them, or use hdl genericbatch.',
  });
}

function Faults({ log }: { readonly log: Log }): VNode | null {
  const more = log.totals.faults - log.firstFaults.length;
  return log.totals.faults > 0 ? <pre>{log.firstFaults.join('') + (more > 0 ? `… and ${more} more` : '')}</pre> : null;
}

function Preview({ plan, onRun }: { readonly plan: Plan; readonly onRun: () => void }): VNode {
  const { identity, askToSignIn } = useAccount();
  const { counts, faults, needsIdentity } = plan;
  const total = [...counts.values()].reduce((sum, count) => sum + count, 0);
  const mayRun = identity || !needsIdentity;
  return (
    <section class="card stack">
      <h2>{counted(total, 'operation')} to run</h2>
      <div class="tags">
        {[...counts].map(([name, count]) => (
          <span key={name} class="tag">
            {name}: {count.toLocaleString('en')}
          </span>
        ))}
      </div>
      {faults.totals.faults > 0 && <Notice tone="warning">The operations with these lines will be skipped.</Notice>}
      <Faults log={faults} />
      {total > 0 && (
        <div class="actions">
          <Button look="primary" onClick={mayRun ? onRun : askToSignIn}>
            {mayRun ? 'Run batch' : 'Sign in to run it'}
          </Button>
        </div>
      )}
    </section>
  );
}

interface Run {
  readonly log: Log;
  readonly expected: number;
  readonly stopped: boolean;
}

function Progress({ run, onStop }: { readonly run: Run; readonly onStop: (() => void) | undefined }): VNode {
  const { totals, lines } = run.log;
  const summary = `Successes/Total Entries: ${totals.succeeded}/${totals.total}\n`;
  return (
    <section class="card stack">
      <h2 aria-live="polite">{onStop ? 'Running' : run.stopped ? 'Stopped' : 'Finished'}</h2>
      <progress aria-label="Progress" max={run.expected} value={totals.total} />
      <p>
        {totals.succeeded.toLocaleString('en')} of {counted(totals.total, 'operation')} succeeded.
      </p>
      <Faults log={run.log} />
      <div class="actions">
        {onStop ? (
          <Button onClick={onStop}>Stop</Button>
        ) : (
          <Button onClick={() => download('batch.log', [...lines, summary])}>Download the log</Button>
        )}
      </div>
    </section>
  );
}

export function BatchView({ hidden }: { readonly hidden: boolean }): VNode {
  const { api, identity } = useAccount();
  const [input, setInput] = useState<Omit<BatchInput, 'file'> & { file?: File }>({ companions: [], encoding: 'utf-8' });
  const [run, setRun] = useState<Run & { readonly input: typeof input }>();
  const stopAsked = useRef(false);
  const action = useAction();
  useLeaveWarning(action.busy);
  const loaded = useLoad(
    async () => input.file && { input, plan: await planOf({ ...input, file: input.file }, identity) },
    [input, identity],
  );

  async function start({ source, counts, faults }: Plan): Promise<void> {
    const expected = [...counts.values()].reduce((sum, count) => sum + count, faults.totals.total);
    const begun = { input, log: new Log(), expected, stopped: true };
    stopAsked.current = false;
    setRun(begun);
    for await (const result of runBatch(source, api)) {
      begun.log.add(result);
      setRun({ ...begun });
      if (stopAsked.current) return;
    }
    setRun({ ...begun, stopped: false });
  }

  function stop(): void {
    stopAsked.current = true;
  }

  return (
    <Page
      title="Run a batch"
      lead="A batch file as for genericbatch, or a CSV table. It is read here and checked before anything is sent."
      hidden={hidden}
    >
      <fieldset class="card stack" disabled={action.busy}>
        <div class="row">
          <FileField label="Batch file" onChange={([file]) => setInput({ ...input, file })} />
          <Select
            label="Encoding"
            options={ENCODINGS}
            value={input.encoding}
            onChange={(encoding) => setInput({ ...input, encoding })}
          />
        </div>
        <FileField
          label="Files that it names"
          hint="For FILE values and the keys of AUTHENTICATE. They are found by name, without the folder."
          multiple
          onChange={(companions) => setInput({ ...input, companions })}
        />
      </fieldset>
      {run && (run.input === input || !input.file) ? (
        <>
          <Problem error={action.error} />
          <Progress run={run} onStop={action.busy ? stop : undefined} />
        </>
      ) : (
        input.file && (
          <Await loaded={loaded}>
            {(checked) =>
              checked?.input === input && (
                <Preview plan={checked.plan} onRun={() => action.run(() => start(checked.plan))} />
              )
            }
          </Await>
        )
      )}
    </Page>
  );
}
