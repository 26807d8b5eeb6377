import { printable } from '@hdl/core';
import type { LoadResult } from '@hdl/testtool';
import { Args, Flags } from '@oclif/core';
import { integerArg } from '../shell/arguments.ts';
import { BaseCommand } from '../shell/base-command.ts';
import { clientFlags } from '../shell/flags.ts';

const PROTOCOLS = { udp: 'UDP', tcp: 'TCP', http: 'HTTP' } as const;

export default class ServerPerfTest extends BaseCommand {
  static override summary = 'Resolve a handle many times, and report the rate and the latency.';
  static override description =
    'It puts a real load on the server, so use it on your own. This client is one process, and may reach its limit ' +
    'before the server does.';
  static override examples = [
    'hdl server-perf-test 12345/ADMIN --site svr_1',
    'hdl server-perf-test 12345/report 5000 50 svr_1/siteinfo.json --protocol tcp',
  ];
  static override enableJsonFlag = true;
  static override args = {
    handle: Args.string({ required: true, ignoreStdin: true, description: 'The handle to resolve.' }),
    queries: integerArg({ default: 1000, min: 1, ignoreStdin: true, description: 'Requests by each client.' }),
    threads: integerArg({ default: 20, min: 1, max: 1000, ignoreStdin: true, description: 'Clients at once.' }),
    sitefile: Args.string({ ignoreStdin: true, description: "The site to ask, as for --site. Default: the handle's." }),
  };
  static override flags = {
    protocol: Flags.option({ options: ['udp', 'tcp', 'http'] as const, summary: 'Use only this protocol.' })(),
    ...clientFlags,
  };

  async run(): Promise<LoadResult> {
    const { args, flags } = await this.parse(ServerPerfTest);
    const { runLoad } = await import('../testtool/run.ts');
    const protocol = flags.protocol && PROTOCOLS[flags.protocol];
    const load = { handle: args.handle, queries: args.queries, clients: args.threads, protocol };
    const result = await runLoad(load, { ...flags, site: args.sitefile ?? flags.site });
    this.print(result);
    if (result.failures > 0) process.exitCode = 1;
    return result;
  }

  /** Scripts look for Handle.Net's five lines on standard error. */
  private print({ milliseconds, requestsPerSecond, successes, failures, latencyMs, firstFailure }: LoadResult): void {
    const seconds = Math.floor(milliseconds / 1000);
    const totals = { milliseconds, seconds, 'req/second': requestsPerSecond, successes, failures };
    for (const [name, total] of Object.entries(totals)) this.logToStderr(`  ${name}: ${total}`);
    if (firstFailure) this.logToStderr(`The first failure: ${printable(firstFailure)}`);
    const latencies = Object.entries(latencyMs).map(([name, time]) => `${name} ${time.toFixed(2)} ms`);
    this.log(`${Math.round(requestsPerSecond)} requests a second; latency ${latencies.join(', ')}`);
  }
}
