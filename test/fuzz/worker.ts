// Runs one target. The input being tried is in shared memory, so that scripts/fuzz.js has it even if it hangs.
import { parentPort, workerData } from 'node:worker_threads';
import { fuzz } from './mutate.ts';
import { TARGETS } from './targets.ts';

const { name, seed, seconds, progress, current } = workerData;
if (name === undefined) parentPort.postMessage(Object.keys(TARGETS));
else {
  const end = Date.now() + seconds * 1000;
  for await (const input of fuzz(TARGETS[name], seed)) {
    if (Date.now() > end) break;
    current.set(input);
    progress.set([progress[0] + 1, input.length]);
  }
}
