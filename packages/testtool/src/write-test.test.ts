// The clean-up after each way in which a step can fail, which a sound server cannot be made to show.
import { HdlError, refuse } from '@hdl/core';
import { expect, test } from 'vitest';
import { testWrites } from './write-test.ts';

const credentials = { handle: '1/ADMIN', index: 300, secret: Buffer.from('s') };
const noReply = () => {
  throw new HdlError('OUTCOME_UNKNOWN', 'No reply.');
};

/** `faults[kind](carryOut, interruption)` answers in the server's place. */
async function runWith(faults) {
  const records = new Map();
  const interruption = new AbortController();
  const carryOut = ({ kind, handle, values = [], indexes = values.map(({ index }) => index) }) => {
    const stored = records.get(handle);
    if (kind !== 'create' && !stored) return refuse('handleNotFound');
    if (kind === 'resolve') return { kind: 'values', handle, values: stored };
    if (kind === 'delete') records.delete(handle);
    else records.set(handle, [...(stored ?? []).filter(({ index }) => !indexes.includes(index)), ...values]);
    return { kind: 'done' };
  };
  const send = async (request) => (faults[request.kind] ?? ((act) => act()))(() => carryOut(request), interruption);
  const options = { signIn: async () => credentials, prefix: '1', signal: interruption.signal };
  const { checks } = await testWrites({ site: { primary: true } }, { send }, options);
  return {
    left: [...records.keys()],
    findings: checks.filter(({ verdict }) => verdict === 'fail').map(({ finding }) => finding),
  };
}

test.each([
  { fault: 'a refused step', faults: { modifyValues: () => refuse('notAuthorized') }, says: /^Modify.*Error\(400\)/ },
  { fault: 'a write that is only confirmed', faults: { addValues: () => ({ kind: 'done' }) }, says: /other values/ },
  { fault: 'a failed read', faults: { resolve: () => refuse('serverError') }, says: /^Create.*Error\(2\)/ },
  { fault: 'a creation whose reply is lost', faults: { create: (act) => noReply(act()) }, says: /^Create.*No reply/ },
  { fault: 'a creation that is lost', faults: { create: noReply }, says: /^Create.*No reply/ },
  {
    fault: 'an interruption',
    faults: { addValues: (act, interruption) => interruption.abort() ?? act() },
    says: /^Modify.*interrupted/,
  },
])('nothing is left behind after $fault', async ({ faults, says }) => {
  expect(await runWith(faults)).toEqual({ left: [], findings: [expect.stringMatching(says)] });
});

test('a handle that cannot be deleted is named', async () => {
  const { left, findings } = await runWith({ delete: () => refuse('serverError') });
  expect(findings.at(-1)).toContain(`${left[0]} may be left behind`);
});
