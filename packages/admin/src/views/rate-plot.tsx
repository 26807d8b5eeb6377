import type { VNode } from 'preact';

export interface Sample {
  /** Seconds since the server started. */
  readonly uptime: number;
  /** Requests since then. */
  readonly requests: number;
}

export const PLOT_SECONDS = 120;

/** Requests per second between each sample and the one before it. */
export function ratesOf(samples: readonly Sample[]): { readonly uptime: number; readonly rate: number }[] {
  return samples.flatMap(({ uptime, requests }, position) => {
    const last = samples[position - 1];
    return last ? { uptime, rate: (requests - last.requests) / (uptime - last.uptime) } : [];
  });
}

/** The least of 1, 2, 5, 10, 20 and so on that is not below the number. */
function roundUp(number: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(number, 1)));
  return power * ([1, 2, 5].find((step) => step * power >= number) ?? 10);
}

export function RatePlot({ samples }: { readonly samples: readonly Sample[] }): VNode {
  const rates = ratesOf(samples);
  const peak = Math.max(0, ...rates.map(({ rate }) => rate));
  const top = roundUp(peak);
  const now = samples.at(-1)?.uptime ?? 0;
  const points = rates.map(({ uptime, rate }) => [PLOT_SECONDS - (now - uptime), 100 - (100 * rate) / top]);
  const line = points.join(' ');
  return (
    <div class="plot">
      <div class="scale">
        {[top, top / 2, 0].map((mark) => (
          <small key={mark}>{mark.toLocaleString('en')}</small>
        ))}
      </div>
      <svg
        viewBox={`0 0 ${PLOT_SECONDS} 100`}
        preserveAspectRatio="none"
        role="img"
        aria-label={`Requests per second. The peak is ${peak.toFixed(1)}.`}
      >
        <path d={[0, 50, 100].map((y) => `M0 ${y}H${PLOT_SECONDS}`).join('')} />
        {points[0] && <polygon points={`${points[0][0]},100 ${line} ${PLOT_SECONDS},100`} />}
        <polyline points={line} />
      </svg>
      <div class="span">
        <small>{PLOT_SECONDS / 60} minutes ago</small>
        <small>now</small>
      </div>
    </div>
  );
}
