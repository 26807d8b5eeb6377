import { printable, type ValueJson } from '@hdl/core';
import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { useAccount } from '../account.ts';
import { ANONYMOUS, type Connection, isRefusal } from '../api/connection.ts';
import { readSite, readValues } from '../api/records.ts';
import { duration, utcTime } from '../ui/format.ts';
import { useLoad } from '../ui/hooks.ts';
import { Await, Notice, Page, Problem, SignedIn } from '../ui/page.tsx';
import { SiteSummary } from '../values/data-view.tsx';
import { PLOT_SECONDS, RatePlot, ratesOf, type Sample } from './rate-plot.tsx';

interface Source {
  readonly name: string;
  readonly lastCompleteAt: string | null;
  readonly lagSeconds: number;
  readonly lastError: string | null;
}

interface Status extends Sample {
  readonly healthy: boolean;
  readonly memoryBytes: number;
  /** Absent on a server that pulls from no other. */
  readonly replication: { readonly stale?: boolean; readonly sources?: readonly Source[] };
}

const POLL_MS = 2000;

async function isHealthy(): Promise<boolean> {
  try {
    await ANONYMOUS.get('health');
    return true;
  } catch (error) {
    if (isRefusal(error, 503)) return false;
    throw error;
  }
}

function textAt(values: readonly ValueJson[], index: number): string {
  const data = values.find((value) => value.index === index)?.data;
  return data?.format === 'string' ? data.value : '';
}

async function readStatus(api: Connection): Promise<Status> {
  const [{ values }, healthy] = await Promise.all([readValues(api, '0.SITE/status', {}), isHealthy()]);
  const figure = (name: string): number => Number(new RegExp(`${name}=(\\d+)`).exec(textAt(values, 1))?.[1] ?? 0);
  return {
    healthy,
    uptime: figure('runtime') / 1000,
    requests: figure('numreqs'),
    memoryBytes: figure('totalmem') - figure('freemem'),
    replication: JSON.parse(textAt(values, 3) || '{}'),
  };
}

/** Keeps the samples that fit the plot, and none from before a restart. */
function withSample(samples: readonly Status[], next: Status): Status[] {
  const restarted = next.uptime <= (samples.at(-1)?.uptime ?? 0);
  return [...(restarted ? [] : samples.filter(({ uptime }) => uptime >= next.uptime - PLOT_SECONDS)), next];
}

function Figure({ name, children }: { readonly name: string; readonly children: string }): VNode {
  return (
    <div class="card">
      <dt>{name}</dt>
      <dd>{children}</dd>
    </div>
  );
}

function Replication({ stale, sources = [] }: Status['replication']): VNode {
  return (
    <section class="card stack" aria-label="Mirror lag">
      <h2>Mirror lag</h2>
      {stale && <Notice tone="bad">This mirror is stale: it may be serving old records.</Notice>}
      {sources.length === 0 && (
        <p class="soft">This server pulls from no other. A mirror shows its lag in its own admin.</p>
      )}
      {sources.map(({ name, lagSeconds, lastCompleteAt, lastError }) => (
        <div key={name}>
          <b>{duration(lagSeconds)}</b> behind <span class="mono">{printable(name)}</span>
          <small>
            {lastCompleteAt ? `Last up to date at ${utcTime(lastCompleteAt)}` : 'It has not caught up yet.'}
          </small>
          {lastError && <small class="fault">{printable(lastError)}</small>}
        </div>
      ))}
    </section>
  );
}

function LiveStatus(): VNode {
  const { api } = useAccount();
  const { data: status, error, reload } = useLoad(() => readStatus(api), [api]);
  const [samples, setSamples] = useState<readonly Status[]>([]);
  useEffect(() => {
    if (status) setSamples((earlier) => withSample(earlier, status));
    const isSettled = (status || error) && !isRefusal(error, 403, 404);
    const timer = isSettled ? setTimeout(reload, POLL_MS) : undefined;
    return () => clearTimeout(timer);
  }, [status, error]);

  if (isRefusal(error, 404)) return <Notice>The status handle is switched off in this server's config.dct.</Notice>;
  if (!status) return <Problem error={error} />;
  return (
    <>
      <dl class="figures">
        <Figure name="Health">{status.healthy ? 'Healthy' : 'Failing'}</Figure>
        <Figure name="Running for">{duration(status.uptime)}</Figure>
        <Figure name="Requests">{status.requests.toLocaleString('en')}</Figure>
        <Figure name="Heap in use">{`${Math.round(status.memoryBytes / 2 ** 20)} MiB`}</Figure>
      </dl>
      {!status.healthy && !status.replication.stale && (
        <Notice tone="bad">The storage fails its check. See the error log.</Notice>
      )}
      <section class="card stack">
        <div class="title">
          <h2>Requests per second</h2>
          <b>{ratesOf(samples).at(-1)?.rate.toFixed(1)}</b>
        </div>
        <RatePlot samples={samples} />
      </section>
      <Replication {...status.replication} />
    </>
  );
}

export function StatusView(): VNode {
  const site = useLoad(readSite, []);
  return (
    <Page title="Status" lead={location.host}>
      <SignedIn to="see the status">
        <LiveStatus />
      </SignedIn>
      <section class="card stack">
        <h2>Site</h2>
        <div>
          <Await loaded={site}>{(found) => <SiteSummary site={found} />}</Await>
        </div>
      </section>
    </Page>
  );
}
