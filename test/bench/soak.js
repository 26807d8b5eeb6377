// npm run soak [-- --minutes N --rate N]: mixed traffic on every interface. It fails on a wrong answer, on memory
// that grows after the warm-up, and on descriptors that stay open.
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { figure, hdl, makeSite, median, printTable, run, start, writeBatch } from './rig.js';
import { HANDLES, openTraffic } from './soak-traffic.js';

const CLIENTS = 8;
const PERIODS = 10;
const WARM_UP_PERIODS = 3;
/** The garbage collector alone moves the figure by this much. */
const ALLOWED_GROWTH = 0.15;

const { values: given } = parseArgs({
  options: { minutes: { type: 'string', default: '10' }, rate: { type: 'string', default: '200' } },
});
const site = await makeSite(hdl);
const server = await start(site, { cores: '0,1' });
await run(hdl.batch(site.dir, writeBatch(site, 0, HANDLES)));
await sleep(1000);
const descriptorsBefore = server.descriptors();

const traffic = await openTraffic(site);
const lots = traffic.kinds.flatMap((kind) => Array(kind[1]).fill(kind));
const counts = new Map(traffic.kinds.map(([name]) => [name, 0]));
const end = Date.now() + Number(given.minutes) * 60_000;

async function keepSending() {
  while (Date.now() < end) {
    const [name, , action] = lots[Math.floor(Math.random() * lots.length)];
    await Promise.all([action(), sleep((1000 * CLIENTS) / Number(given.rate))]);
    counts.set(name, counts.get(name) + 1);
  }
}

/** The median of each period. */
async function watchMemory() {
  const medians = [];
  for (let left = PERIODS; left > 0; left--) {
    const samples = [];
    const periodEnd = Date.now() + (end - Date.now()) / left;
    do samples.push(await sleep(250).then(server.ownMegabytes));
    while (Date.now() < periodEnd);
    medians.push(median(samples));
    console.error(`${figure(medians.at(-1))} MB, ${server.descriptors()} descriptors`);
  }
  return medians;
}

const [memory] = await Promise.all([watchMemory(), ...Array.from({ length: CLIENTS }, keepSending)]);
traffic.close();
for (let n = 0; n < 20 && server.descriptors() > descriptorsBefore; n++) await sleep(250);
const descriptorsAfter = server.descriptors();
await server.stop();

const [early, late] = [memory[WARM_UP_PERIODS], memory.at(-1)];
printTable([
  ['', 'Result'],
  ...[...counts].map(([name, count]) => [name, count.toLocaleString('en-US')]),
  ['Own memory after the warm-up, and at the end, MB', `${figure(early)}, ${figure(late)}`],
  ['Descriptors before, and after', `${descriptorsBefore}, ${descriptorsAfter}`],
]);
if (late > early * (1 + ALLOWED_GROWTH)) throw new Error('The memory is not flat.');
if (descriptorsAfter > descriptorsBefore) throw new Error('Descriptors stay open.');
