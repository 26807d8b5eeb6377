// The rate of a dump between two servers, and the memory that each side needs for it. Linux only.
// Handle.Net is measured too, at the small size, where HANDLE_NET_HOME is set. Usage: node test/bench/dump.js [SMALL LARGE]
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, readFileSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import {
  edit,
  figure,
  handleNet,
  hdl,
  makeMirror,
  makeSite,
  printTable,
  run,
  secondsOf,
  start,
  writeBatch,
} from './rig.js';

const [small = 100_000, large = 1_000_000] = process.argv.slice(2).map(Number);

/** The highest peak of the process and its descendants, since Handle.Net runs below a launcher. */
function peakMegabytes(pid) {
  try {
    const children = readFileSync(`/proc/${pid}/task/${pid}/children`, 'utf8').split(' ').filter(Boolean);
    const own = Number(/VmHWM:\s+(\d+)/.exec(readFileSync(`/proc/${pid}/status`, 'utf8'))?.[1] ?? 0) / 1024;
    return Math.max(own, ...children.map(peakMegabytes));
  } catch {
    return 0;
  }
}

/** Gives the peak memory of the puller, which runs on core 1. */
async function dump(source, mirror) {
  // Both commands end in `server DIR`, and the launcher's first directory says where look-ups go.
  const command = [...mirror.software.server(source.dir).slice(0, -2), 'dumpfromprimary', mirror.dir];
  const child = spawn('taskset', ['-c', '1', ...command]);
  let [peak, output] = [0, ''];
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (text) => (output += text));
  const sampling = setInterval(() => (peak = Math.max(peak, peakMegabytes(child.pid))), 50);
  await once(child, 'close');
  clearInterval(sampling);
  if (!output.includes('REDUMP FINISHED')) throw new Error(`The dump failed:\n${output}`);
  return peak;
}

async function measure(source, handles) {
  const server = await start(source);
  const mirror = await makeMirror(source.software, source);
  let pullerPeak;
  const seconds = await secondsOf(async () => (pullerPeak = await dump(source, mirror)));
  const figures = [handles, handles / seconds, server.peakMegabytes(), pullerPeak].map(figure);
  await server.stop();
  rmSync(mirror.dir, { recursive: true });
  return [source.software.name, ...figures];
}

/** Handle.Net gets the same handles by a dump, which is far quicker than its batch tool. */
async function copyToHandleNet(source) {
  const copy = await makeMirror(handleNet, source);
  edit(copy, 'config.dct', '"this_server_id"', '"bdbje_no_sync_on_write" = "yes" $&');
  await dump(source, copy);
  edit(copy, 'siteinfo.json', /"primarySite": false/, '"primarySite": true');
  copyFileSync(join(source.dir, 'admpriv.bin'), join(copy.dir, 'admpriv.bin'));
  return copy;
}

const rows = [['Server', 'Handles', 'Handles a second', 'Source, peak MB', 'Puller, peak MB']];
const source = await makeSite(hdl);
for (const [from, to] of [
  [0, small],
  [small, large],
]) {
  const server = await start(source);
  await run(hdl.batch(source.dir, writeBatch(source, from, to), join(source.dir, 'batch.log')));
  const peer = process.env.HANDLE_NET_HOME && to === small && (await copyToHandleNet(source));
  await server.stop();
  rows.push(await measure(source, to));
  if (peer) rows.push(await measure(peer, to));
}
printTable(rows);
