// npm run fuzz [-- TARGET... --seconds N --seed N]: feeds damaged input to the parsers. Run from the root.
// It stops at the first input that hangs, exhausts the heap or throws anything but an HdlError, and saves it.
import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { parseArgs } from 'node:util';
import { Worker } from 'node:worker_threads';
import { build } from 'esbuild';

const FOLDER = 'node_modules/.cache/hdl-fuzz';
const WORKER = resolve(FOLDER, `worker.mjs`);
/** Processor time, so that a busy machine causes no false alarm. */
const HANG_SECONDS = 5;
const HEAP_MEGABYTES = 256;

const { values: given, positionals } = parseArgs({
  allowPositionals: true,
  options: { seconds: { type: 'string', default: '120' }, seed: { type: 'string', default: `${Date.now() % 1e6}` } },
});

const workspace = {
  name: 'workspace',
  setup: (bundler) =>
    bundler.onResolve({ filter: /^@hdl\// }, ({ path }) => {
      const [, name, ...folders] = path.split('/');
      return { path: resolve('packages', name, 'src', ...folders, 'index.ts') };
    }),
};

/** Fails once `progress` has stood still for too long. */
function watch(progress, fail) {
  let [count, since] = [0, process.cpuUsage()];
  return setInterval(() => {
    if (progress[0] !== count) [count, since] = [progress[0], process.cpuUsage()];
    else if (process.cpuUsage(since).user > HANG_SECONDS * 1e6) fail(new Error(`No result in ${HANG_SECONDS} s.`));
  }, 250);
}

async function runTarget(name) {
  const progress = new Uint32Array(new SharedArrayBuffer(8));
  const current = new Uint8Array(new SharedArrayBuffer(1 << 20));
  const workerData = { name, seed: given.seed, seconds: Number(given.seconds), progress, current };
  // The stack of a main thread, where the parsers really run.
  const resourceLimits = { maxOldGenerationSizeMb: HEAP_MEGABYTES, stackSizeMb: 1 };
  const worker = new Worker(WORKER, { workerData, resourceLimits });
  const watcher = watch(progress, (error) => worker.emit('error', error));
  try {
    await once(worker, 'exit');
    console.log(`${name}: ${progress[0]} inputs, no fault`);
  } catch (error) {
    const path = `${FOLDER}/${name}-${given.seed}.bin`;
    writeFileSync(path, Buffer.from(current.subarray(0, progress[1])));
    console.error(`${name}: input ${progress[0]} fails, and is saved as ${path}\n${error.stack}`);
    process.exit(1);
  }
  clearInterval(watcher);
}

await build({
  entryPoints: ['test/fuzz/worker.ts'],
  outfile: WORKER,
  bundle: true,
  format: 'esm',
  platform: 'node',
  plugins: [workspace],
});
const [names] = await once(new Worker(WORKER, { workerData: {} }), 'message');
if (positionals.some((name) => !names.includes(name))) {
  console.error(`The targets are: ${names.join(', ')}.`);
  process.exit(2);
}
console.log(`Seed ${given.seed}, ${given.seconds} s for each target`);
for (const name of positionals.length > 0 ? positionals : names) await runTarget(name);
