// node test/bench/scale.js [SIZE...]: grows one store through the sizes, and shows what each costs there.
import { statSync } from 'node:fs';
import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import {
  adminSession,
  figure,
  hdl,
  load,
  makeSite,
  median,
  printTable,
  run,
  secondsOf,
  start,
  writeBatch,
} from './rig.js';

const BASE = 100_000;
const PAGE_SIZE = 1000;
const sizes = process.argv.length > 2 ? process.argv.slice(2).map(Number) : [BASE, 1_000_000, 10_000_000];

async function grow(site, from, to) {
  const server = await start(site, { cores: '0,1' });
  const [batch, log] = [writeBatch(site, from, to), join(site.dir, 'batch.log')];
  const seconds = await secondsOf(() => run(hdl.batch(site.dir, batch, log)));
  await server.stop();
  await Promise.all([batch, log, join(site.dir, 'logs')].map((path) => rm(path, { recursive: true })));
  return (to - from) / seconds;
}

/** Takes turns with a small store, so that whatever else the machine does affects both alike. */
async function resolutionRates(site, handles, base) {
  const baseServer = await start(base);
  const [rates, shares] = [[], []];
  for (let round = 0; round < 6; round++) {
    const small = await load(base, 'udp', { seconds: 2, handles: BASE });
    const { rate } = await load(site, 'udp', { seconds: 2, handles });
    if (round === 0) continue;
    rates.push(rate);
    shares.push(rate / small.rate);
  }
  await baseServer.stop();
  return { rate: median(rates), share: median(shares) };
}

async function listing(site, handles) {
  const asAdmin = await adminSession(site);
  const page = (query) => asAdmin('GET', `/api/handles?prefix=12345&${query}`);
  await page('pageSize=0');
  const countSeconds = await secondsOf(() => page('pageSize=0'));
  let listed = 0;
  const walkSeconds = await secondsOf(async () => {
    for (let n = 0; listed === n * PAGE_SIZE; n++)
      listed += (await page(`page=${n}&pageSize=${PAGE_SIZE}`)).handles.length;
  });
  if (listed !== handles + 1) throw new Error(`The pages held ${listed} of ${handles + 1} handles.`);
  return { countSeconds, walkSeconds };
}

const [site, base] = [await makeSite(hdl), await makeSite(hdl)];
await grow(base, 0, BASE);
const columns = [];
for (const [n, size] of sizes.entries()) {
  const createRate = await grow(site, sizes[n - 1] ?? 0, size);
  const server = await start(site);
  const { rate, share } = await resolutionRates(site, size, base);
  const memory = server.ownMegabytes();
  const { countSeconds, walkSeconds } = await listing(site, size);
  const copy = join(site.dir, 'copy');
  const rateOf = async (tool) => {
    const seconds = await secondsOf(() => run(hdl.command('dbtool', tool, site.dir, copy)));
    await rm(copy);
    return size / seconds;
  };
  columns.push({
    Handles: size,
    'Store, MB': statSync(join(site.dir, 'handles.sqlite')).size / 2 ** 20,
    'UDP resolutions/s': rate,
    'Share of the rate at 100,000': share,
    "Server's memory less mapped files, MB": memory,
    'Counting the prefix, ms': countSeconds * 1000,
    'Walking all pages, handles/s': size / walkSeconds,
    'genericbatch up to this size, creates/s': createRate,
    'Export, handles/s': await rateOf('export'),
    'Backup, handles/s': await rateOf('backup'),
  });
  console.error(JSON.stringify(columns.at(-1)));
  await server.stop();
}
printTable(Object.keys(columns[0]).map((name) => [name, ...columns.map((column) => figure(column[name]))]));
