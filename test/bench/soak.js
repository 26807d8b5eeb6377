// npm run soak [-- --minutes N --rate N]: mixed traffic on every interface. It fails on a wrong answer, on memory
// that grows after the warm-up, and on descriptors that stay open.
import { existsSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { parseArgs } from 'node:util';
import { figure, hdl, makeSite, printTable, run, start, writeBatch } from './rig.js';
import { HANDLES, openTraffic } from './soak-traffic.js';

const CLIENTS = 8;
const PERIODS = 10;
const WARM_UP_PERIODS = 3;
/** In MB. The young generation alone moves resident memory by up to 48, so that shows only large native leaks. */
const ALLOWED_GROWTH = { live: 4, resident: 48 };

const { values: given } = parseArgs({
  options: { minutes: { type: 'string', default: '10' }, rate: { type: 'string', default: '200' } },
});
const site = await makeSite(hdl);
const probeFile = join(site.dir, 'live-memory');
const NODE_OPTIONS = `--expose-gc --import=${new URL('memory-probe.js', import.meta.url)}`;
const server = await start(site, { cores: '0,1', env: { NODE_OPTIONS, SOAK_PROBE_FILE: probeFile } });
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

async function liveMegabytes() {
  rmSync(probeFile, { force: true });
  process.kill(server.pid, 'SIGUSR2');
  while (!existsSync(probeFile)) await sleep(20);
  return Number(readFileSync(probeFile, 'utf8'));
}

async function watchMemory() {
  const samples = [];
  for (let left = PERIODS; left > 0; left--) {
    await sleep(Math.max(0, end - Date.now()) / left);
    const [live, resident] = [await liveMegabytes(), server.ownMegabytes()];
    samples.push({ live, resident });
    console.error(`${figure(live)} MB live, ${figure(resident)} MB resident, ${server.descriptors()} descriptors`);
  }
  return samples;
}

const [memory] = await Promise.all([watchMemory(), ...Array.from({ length: CLIENTS }, keepSending)]);
traffic.close();
for (let n = 0; n < 20 && server.descriptors() > descriptorsBefore; n++) await sleep(250);
const descriptorsAfter = server.descriptors();
await server.stop();

const [early, late] = [memory[WARM_UP_PERIODS - 1], memory.at(-1)];
printTable([
  ['', 'Result'],
  ...[...counts].map(([name, count]) => [name, count.toLocaleString('en-US')]),
  ['Live memory after the warm-up, and at the end, MB', `${figure(early.live)}, ${figure(late.live)}`],
  ['Resident memory less mapped files, likewise', `${figure(early.resident)}, ${figure(late.resident)}`],
  ['Descriptors before, and after', `${descriptorsBefore}, ${descriptorsAfter}`],
]);
for (const [kind, allowed] of Object.entries(ALLOWED_GROWTH)) {
  if (late[kind] > early[kind] + allowed) throw new Error(`The ${kind} memory is not flat.`);
}
if (descriptorsAfter > descriptorsBefore) throw new Error('Descriptors stay open.');
