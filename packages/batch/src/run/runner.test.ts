// A server in memory that answers in any order, which no real one can be made to do on demand.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { filterValues, foldCase, HdlError, readLines, refuse } from '@hdl/core';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { readEntries } from '../formats/index.ts';
import { MAX_IN_FLIGHT } from './pipeline.ts';
import { runEntries } from './runner.ts';

const GROUP_LINE = '2 HS_VLIST 1 1110 LIST 300:1/ADMIN';

/**
 * Values can be added only while the handle 1/GROUP holds a group. `pipelineOf(handle)` names the pipeline, if any,
 * that runs the handle's writes in call order.
 */
function makeServer(delays = [0], pipelineOf = (_handle) => undefined) {
  const records = new Map();
  const lastInPipeline = new Map();
  const pipelineFor = ({ kind, handle }) => (kind === 'resolve' ? undefined : pipelineOf(foldCase(handle)));
  const server = { records, applied: [], requests: 0, open: 0, mostOpen: 0, carryOut, send, pipelineFor };

  function carryOut(request) {
    const { kind, handle } = request;
    const key = foldCase(handle);
    const stored = records.get(key);
    if (kind === 'create' && stored) return refuse('handleExists');
    if (kind !== 'create' && !stored) return refuse('handleNotFound');
    if (kind === 'resolve') return { kind: 'values', handle, values: filterValues(stored, request) };
    const indexes = request.indexes ?? request.values?.map(({ index }) => index);
    const others = stored?.filter(({ index }) => !indexes?.includes(index)) ?? [];
    if (kind === 'addValues' && others.length < stored.length) return refuse('valueExists');
    if (kind === 'addValues' && !records.get('1/GROUP')?.some(({ type }) => type === 'HS_VLIST'))
      return refuse('notAuthorized');
    if (/modify|remove/.test(kind) && others.length === stored.length) return refuse('valuesNotFound');
    if (kind === 'delete') records.delete(key);
    else records.set(key, [...others, ...(request.values ?? [])]);
    server.applied.push(request);
    return { kind: 'done' };
  }

  function send(request) {
    const pipeline = pipelineFor(request);
    const reply = answer(request, pipeline && lastInPipeline.get(pipeline));
    lastInPipeline.set(pipeline, reply);
    return reply;
  }

  async function answer(request, replyBefore) {
    server.mostOpen = Math.max(server.mostOpen, ++server.open);
    for (let turns = delays[server.requests++ % delays.length]; turns >= 0; turns--) await nextTurn();
    await replyBefore;
    server.open--;
    return carryOut(request);
  }
  return server;
}

/** Each `|` ends a piece of the input, and so what the runner can see ahead. */
function entriesOf(text) {
  const pieces = text.split('|').map((piece) => Buffer.from(piece));
  return readEntries(readLines(pieces), { readFile: undefined });
}

async function run(text, resolver, resumeFrom?) {
  const outcome = { log: [], checkpoint: resumeFrom, error: undefined };
  const record = async (results, checkpoint) => {
    outcome.log.push(...results.map(({ entry, failure }) => [entry.line, failure]));
    outcome.checkpoint = JSON.parse(JSON.stringify(checkpoint));
  };
  await runEntries(entriesOf(text), { resolver, record, resumeFrom }).catch((error) => (outcome.error = error));
  return outcome;
}

async function runOneByOne(text) {
  const server = makeServer();
  const log = [];
  for await (const entries of entriesOf(text)) {
    log.push(...entries.map(({ line, request }) => [line, server.carryOut(request).code]));
  }
  return { ...server, log };
}

const codes = (log) => log.map(([line, failure]) => [line, failure && Number(/\d+/.exec(failure))]);
const anyBatch = fc
  .array(fc.tuple(fc.nat(7), fc.constantFrom('1/a', '1/A', '1/b', '1/c', '1/group')), { maxLength: 40, size: 'max' })
  .map((steps) =>
    steps.map(([choice, handle], n) => {
      const value = `2 URL 1 1110 UTF8 ${n}`;
      const blocks = [`CREATE ${handle}\n${value}`, `CREATE 1/group\n${GROUP_LINE}`, `MODIFY ${handle}\n${value}`];
      const additions = [`ADD ${handle}\n${value}`, `ADD ${handle}\n${n + 3} T 1 1110 UTF8 x`];
      return [...blocks, ...additions, `DELETE ${handle}`, `REMOVE 2:${handle}`][choice] ?? additions[1];
    }),
  )
  .chain((blocks) =>
    fc.integer({ min: 1, max: 8 }).map((perPiece) => {
      const piecewise = blocks.map((block, n) => `${block}\n\n${perPiece < 6 && n % perPiece === 0 ? '|' : ''}`);
      return piecewise.join('');
    }),
  );
const anyPipelines = fc.constantFrom(
  () => undefined,
  () => 'one',
  (handle) => (handle === '1/A' ? 'another' : 'one'),
);
const anyDelays = fc.array(fc.nat(6), { minLength: 3 });

test('results, log order and records are those of running one by one', async () => {
  await fc.assert(
    fc.asyncProperty(anyBatch, anyDelays, anyPipelines, async (text, delays, pipelineOf) => {
      const server = makeServer(delays, pipelineOf);
      const { log } = await run(text, server);
      const expected = await runOneByOne(text);
      expect(codes(log)).toEqual(expected.log);
      expect(server.records).toEqual(expected.records);
    }),
    { numRuns: 300 },
  );
});

test('runs that break off anywhere, and are resumed, make each change once and log each line once', async () => {
  await fc.assert(
    fc.asyncProperty(
      anyBatch,
      anyDelays,
      anyPipelines,
      fc.array(fc.nat(15)),
      async (text, delays, pipelineOf, lifetimes) => {
        const server = makeServer(delays, pipelineOf);
        const lines = [];
        let checkpoint;
        for (let repliesLeft of [...lifetimes, Number.POSITIVE_INFINITY]) {
          const send = async (request) => {
            const reply = repliesLeft >= 0 || request.handle === '1/b' ? await server.send(request) : undefined;
            if (repliesLeft-- > 0) return reply;
            throw new Error('killed');
          };
          const outcome = await run(text, { ...server, send }, checkpoint);
          while (server.open > 0) await nextTurn();
          lines.push(...outcome.log.map(([line]) => line));
          checkpoint = outcome.checkpoint;
        }
        const expected = await runOneByOne(text);
        expect(lines).toEqual(expected.log.map(([line]) => line));
        expect(server.records).toEqual(expected.records);
        expect(server.applied).toHaveLength(expected.applied.length);
      },
    ),
    { numRuns: 300 },
  );
});

const creates = (count) => Array.from({ length: count }, (_, n) => `CREATE 1/${n}\n1 URL 1 1110 UTF8 x\n`).join('\n');

test('independent operations are in flight together, up to the limit', async () => {
  const server = makeServer([3]);
  await run(creates(2000), server);
  expect(server.mostOpen).toBe(MAX_IN_FLIGHT);
  expect(server.records.size).toBe(2000);
});

test('a server that keeps the order itself gets changes together, and no look-up', async () => {
  const server = makeServer([3], () => 'one');
  await run(creates(2000), server);
  server.mostOpen = 0;
  await run(Array.from({ length: 2000 }, (_, n) => `DELETE 1/${n}`).join('\n'), server);
  expect([server.requests, server.mostOpen, server.records.size]).toEqual([4000, MAX_IN_FLIGHT, 0]);
});

test.each([
  { place: 'on another server', pipelineOf: (handle) => (handle === '1/A' ? 'another' : 'one') },
  { place: 'on the same server', pipelineOf: () => 'one' },
])("a group's deletion comes in its turn among changes $place", async ({ pipelineOf }) => {
  const add = (index) => `ADD 1/a\n${index} T 1 1110 UTF8 x\n\n`;
  const text = `CREATE 1/a\n1 T 1 1110 UTF8 x\n\nCREATE 1/group\n${GROUP_LINE}\n\nDELETE 1/b\n|${add(2)}${add(3)}|DELETE 1/group\n|${add(4)}`;
  for (const delays of [[0], [9, 0], [0, 9], [9, 0, 0], [0, 9, 0], [0, 0, 9]]) {
    const { log } = await run(text, makeServer(delays, pipelineOf));
    expect(codes(log).map(([, code]) => code)).toEqual([
      undefined,
      undefined,
      100,
      undefined,
      undefined,
      undefined,
      400,
    ]);
  }
});

test('a lost reply is settled by a look-up, and the write is not sent again', async () => {
  const server = makeServer();
  const send = async (request) => {
    const write = request.kind === 'create' && request.handle;
    const reply = write === '1/2' ? undefined : await server.send(request);
    if (write !== '1/1' && write !== '1/2') return reply;
    await nextTurn().then(nextTurn);
    throw new HdlError('OUTCOME_UNKNOWN', 'No reply.');
  };
  const { log } = await run(creates(4), { ...server, send });
  expect(log.map(([, failure]) => failure)).toEqual([undefined, undefined, 'No reply.', undefined]);
  expect([...server.records.keys()]).toEqual(['1/0', '1/1', '1/3']);
});
