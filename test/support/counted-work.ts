// Counts the blocks of code that run in each turn of the event loop. Unlike time, that is the same on a busy machine.
import { Session } from 'node:inspector';

const COUNTED = /\/packages\/(?!.*\.test\.ts)|\/node_modules\/re2js\//;
const session = new Session();
session.connect();
session.post('Profiler.enable');
session.post('Profiler.startPreciseCoverage', { callCount: true, detailed: true });

function blocksSinceLastCall() {
  const turn = { blocks: 0, busiest: '', ofBusiest: 0 };
  session.post('Profiler.takePreciseCoverage', (_, { result }) => {
    for (const { url, functions } of result.filter((script) => COUNTED.test(script.url))) {
      for (const { functionName, ranges } of functions) {
        const count = ranges.reduce((sum, range) => sum + range.count, 0);
        turn.blocks += count;
        if (count > turn.ofBusiest) Object.assign(turn, { ofBusiest: count, busiest: `${functionName} in ${url}` });
      }
    }
  });
  return turn;
}

/** The turn that ran the most while `work` was under way. */
export async function busiestTurnOf(work) {
  let busiest = { ...blocksSinceLastCall(), blocks: 0 };
  let sampler = setImmediate(function sample() {
    const turn = blocksSinceLastCall();
    if (turn.blocks > busiest.blocks) busiest = turn;
    sampler = setImmediate(sample);
  });
  try {
    await work();
    await new Promise(setImmediate);
  } finally {
    clearImmediate(sampler);
  }
  return busiest;
}
