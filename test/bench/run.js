// npm run bench [-- --seconds N --warm-up N --handles N]: measures hdl, and Handle.Net too where HANDLE_NET_HOME is set.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { parseArgs } from 'node:util';
import {
  figure,
  handleNet,
  hdl,
  makeSite,
  measure,
  median,
  printTable,
  run,
  secondsOf,
  start,
  writeBatch,
} from './rig.js';

const number = (fallback) => ({ type: 'string', default: String(fallback) });
const { values: given } = parseArgs({
  options: { seconds: number(3), 'warm-up': number(10), handles: number(100_000) },
});
const options = { seconds: Number(given.seconds), warmUp: Number(given['warm-up']), handles: Number(given.handles) };

async function measureBatch(site) {
  const server = await start(site, { cores: '0,1' });
  const [batch, log] = [writeBatch(site, 0, options.handles), join(site.dir, 'batch.log')];
  const seconds = await secondsOf(() => run(['taskset', '-c', '0,1', ...site.software.batch(site.dir, batch, log)]));
  const created = readFileSync(log, 'utf8').match(/^==>SUCCESS.*create/gm)?.length;
  if (created !== options.handles)
    throw new Error(`${site.software.name} created ${created} of ${options.handles} handles.`);
  const peak = server.peakMegabytes();
  await server.stop();
  return { rate: created / seconds, peak };
}

async function measureAll(software) {
  console.error(`Measuring ${software.name}`);
  const site = await makeSite(software);
  const results = { batch: await measureBatch(site) };
  const starts = [];
  for (let n = 0; n < 3; n++) {
    const server = await start(site);
    starts.push(server.startSeconds);
    await server.stop();
  }

  const server = await start(site);
  for (const mode of ['udp', 'tcp', ...(software === hdl ? ['tcp-kept'] : []), 'rest', 'redirect']) {
    results[mode] = await measure(site, mode, options);
    console.error(`  ${mode}: ${JSON.stringify(results[mode])}`);
  }
  const peak = Math.max(results.batch.peak, server.peakMegabytes());
  await server.stop();

  if (software === hdl) {
    const plain = await start(site, { env: { HDL_NATIVE_UDP: 'no' } });
    results.plainUdp = await measure(site, 'udp', options);
    await plain.stop();
  }
  return { ...results, start: median(starts), peak };
}

const ours = await measureAll(hdl);
const theirs = process.env.HANDLE_NET_HOME ? await measureAll(handleNet) : {};

const atLeast = (goal) => ({ text: `at least ${goal}`, isMet: (ratio) => ratio >= goal });
const atMost = (goal) => ({ text: `at most ${goal}`, isMet: (ratio) => ratio <= goal });
const rows = [
  ['UDP resolutions/s', ours.udp.rate, theirs.udp?.rate, atLeast(3)],
  ['UDP resolutions/s, no addon', ours.plainUdp.rate, theirs.udp?.rate, atLeast(1.2)],
  ['TCP resolutions/s, a connection each', ours.tcp.rate, theirs.tcp?.rate, atLeast(0.65)],
  ['TCP resolutions/s, kept alive (hdl only)', ours['tcp-kept'].rate, theirs.tcp?.rate, atLeast(2)],
  ['REST reads/s', ours.rest.rate, theirs.rest?.rate, atLeast(2.5)],
  ['Proxy redirects/s', ours.redirect.rate, theirs.redirect?.rate, atLeast(2.5)],
  ['genericbatch creates/s', ours.batch.rate, theirs.batch?.rate, atLeast(10)],
  ['Start to listening, s', ours.start, theirs.start, atMost(0.33)],
  ['Peak memory, MB', ours.peak, theirs.peak, atMost(0.5)],
  ['UDP p99, ms', ours.udp.p99, theirs.udp?.p99, atMost(1)],
  ['REST p99, ms', ours.rest.p99, theirs.rest?.p99, atMost(1)],
  ['Redirect p99, ms', ours.redirect.p99, theirs.redirect?.p99, atMost(1)],
];
printTable([
  ['', 'hdl', 'Handle.Net', 'Ratio', 'Goal'],
  ...rows.map(([name, our, their, goal]) => {
    const verdict = their && `${goal.text}: ${goal.isMet(our / their) ? 'met' : 'missed'}`;
    return [name, figure(our), figure(their), figure(their && our / their), verdict ?? ''];
  }),
]);
