import { printable } from '@hdl/core';
import type { Check, Probe, Report } from '@hdl/testtool';
import { colour, table } from '../terminal/output.ts';

const LABELS = {
  pass: colour.green('OK     '),
  skipped: colour.dim('SKIPPED'),
  warning: colour.yellow('WARNING'),
  fail: colour.red('PROBLEM'),
};

/** A terminal gets a table of the interfaces, and a pipe gets the lines of Handle.Net's tool. */
export function printReport({ test, probes, checks }: Report): void {
  console.log(process.stdout.isTTY ? colour.bold(`\n${test} test`) : `*****Begin ${test} Test*****`);
  if (!process.stdout.isTTY) printProbeLines(probes);
  else if (probes.length > 0)
    console.log(table(['Server', 'Interface', 'Round trip', 'Loss', 'Result'], probes.map(probeRow)));
  for (const check of checks) printCheck(check);
}

function probeRow({ address, protocol, port, passed, averageMs, lossPercent, cause }: Probe): string[] {
  const time = averageMs === undefined ? '' : `${averageMs.toFixed(1)} ms`;
  return [address, `${protocol} ${port}`, time, `${lossPercent}%`, passed ? 'pass' : `FAIL: ${cause}`];
}

function printProbeLines(probes: readonly Probe[]): void {
  for (const [n, { address, protocol, port, passed, averageMs, lossPercent, cause }] of probes.entries()) {
    if (address !== probes[n - 1]?.address) console.log(`SERVER: ${printable(address)}`);
    if (passed) console.log(`${protocol}:${port}\t\t\t***PASS***`);
    else console.error(`${protocol}:${port}\t\t\t***FAIL***  CANNOT_CONNECT_TO_SERVER`);
    const time = averageMs === undefined ? '-' : `${averageMs}ms`;
    console.log(
      printable(`  ${protocol} ${port} round trip [avg:${time}/loss:${lossPercent}%]${cause ? ` ${cause}` : ''}`),
    );
  }
}

function printCheck({ verdict, finding, fix }: Check): void {
  const [first, ...rest] = [...finding.split('\n'), ...(fix ? `Fix: ${fix}`.split('\n') : [])].map(printable);
  console.log([`${LABELS[verdict]} ${first}`, ...rest].join('\n        '));
}
