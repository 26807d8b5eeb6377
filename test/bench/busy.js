// node test/bench/busy.js: how long one UDP resolution takes while the server does heavy work for others.
import { join } from 'node:path';
import { figure, hdl, load, makeMirror, makeSite, printTable, restClient, run, start, writeBatch } from './rig.js';

const HANDLES = 100_000;
const site = await makeSite(hdl);
const server = await start(site);
const onOtherCore = (command) => run(['taskset', '-c', '1', ...command]);
const createHandles = (from) =>
  onOtherCore(hdl.batch(site.dir, writeBatch(site, from, from + HANDLES), join(site.dir, 'batch.log')));
await createHandles(0);
const mirror = await makeMirror(hdl, site);
const probe = () => load(site, 'udp', { seconds: 0.5, handles: HANDLES, inFlight: 1 });

/** Each asks for the server's RSA signature, the dearest part of a log-in. */
function floodOfLogins() {
  const ask = restClient(site);
  const client = async () => {
    for (let n = 0; n < 100; n++) await ask('POST', '/api/sessions', { authorization: 'Handle cnonce="AAAA"' });
  };
  return Promise.all(Array.from({ length: 32 }, client));
}

const checkpoint = [
  'docheckpoint',
  join(site.dir, 'siteinfo.json'),
  '12345/ADMIN',
  '300',
  'PRIVATE',
  join(site.dir, 'admpriv.bin'),
];
const works = {
  Nothing: probe,
  'A batch': () => createHandles(HANDLES),
  'A backup by the server': () => onOtherCore(hdl.command(...checkpoint)),
  'A dump': () => onOtherCore(hdl.command('dumpfromprimary', mirror.dir)),
  'A flood of log-ins': floodOfLogins,
};
const rows = [['During', 'Median, ms', 'p99, ms', 'Lost']];
for (const [name, work] of Object.entries(works)) {
  let done = false;
  const working = work().finally(() => {
    done = true;
  });
  const probes = [];
  while (!done) probes.push(await probe());
  await working;
  const worst = (key) => figure(Math.max(...probes.map((result) => result[key])));
  rows.push([name, worst('p50'), worst('p99'), worst('lost')]);
}
await server.stop();
console.log('The worst half second of each:');
printTable(rows);
