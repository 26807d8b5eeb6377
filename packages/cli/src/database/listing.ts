import {
  formatTime,
  type HandleRecord,
  type HandleValue,
  HdlError,
  NO_BYTES,
  readLines,
  valueLine,
  valueToJson,
} from '@hdl/core';
import type { Store } from '@hdl/storage';
import { JsonReport, printLines } from '../terminal/output.ts';
import { reading } from './stores.ts';

const recordJson = ({ handle, values }: HandleRecord) => ({ handle, values: values.map(valueToJson) });

function recordLines(record: HandleRecord): string[] {
  return [record.handle, ...JSON.stringify(recordJson(record).values, null, 2).split('\n'), ''];
}

export async function listHandles(store: Store, { values = false, json = false }): Promise<void> {
  const report = json ? new JsonReport('handles') : undefined;
  let count = 0;
  for await (const records of store.scan()) {
    count += records.length;
    if (report) await report.add(records.map((record) => (values ? recordJson(record) : { handle: record.handle })));
    else await printLines(records.flatMap((record) => (values ? recordLines(record) : record.handle)));
  }
  if (report) await report.end({ count });
  else if (process.stdout.isTTY) console.error(count === 1 ? '1 handle' : `${count} handles`);
}

export async function listPrefixes(store: Store, { json = false }): Promise<void> {
  const prefixes = await store.homedPrefixes();
  if (prefixes.length === 0 && process.stdout.isTTY) console.error('No prefix is homed.');
  await printLines(json ? [JSON.stringify({ prefixes })] : prefixes);
}

/** Such as ` index=1 type=URL rwr- ttl=0/86400 timestamp=2026-01-02T03:04:05Z "https://example.org/"`. */
function storedValueLine(value: HandleValue): string {
  const head = valueLine({ ...value, data: NO_BYTES }).replace(/ ""$/, '');
  const times = `ttl=${value.ttlType}/${value.ttl} timestamp=${formatTime(value.timestamp)}`;
  return `${head} ${times}${valueLine(value).slice(head.length)}`;
}

/** Says whether the handle exists. */
async function printRecord(store: Store, handle: string, report: JsonReport | undefined): Promise<boolean> {
  const values = (await store.read(handle))?.values;
  if (report) await report.add([values ? recordJson({ handle, values }) : { handle, values: null }]);
  else await printLines([handle, ...(values ? [...values.map(storedValueLine), ''] : ['null'])]);
  return values !== undefined;
}

/** Of the named handles, or else those on standard input. Tells whether all were found. */
export function printRecords(
  dir: string | undefined,
  named: readonly string[],
  flags: { readonly json?: boolean | undefined; readonly encoding?: string | undefined },
): Promise<boolean> {
  return reading(dir, async (store) => {
    const report = flags.json ? new JsonReport('records') : undefined;
    const summary = { found: 0, missing: 0 };
    for await (const handle of named.length > 0 ? named : pipedHandles(flags.encoding)) {
      summary[(await printRecord(store, handle, report)) ? 'found' : 'missing']++;
    }
    await report?.end(summary);
    return summary.missing === 0;
  });
}

async function* pipedHandles(encoding: string | undefined): AsyncGenerator<string> {
  if (process.stdin.isTTY) console.error('Type one handle on each line. End with Ctrl-D.');
  for await (const lines of readLines(process.stdin, { encoding })) {
    for (const { number, text, problem } of lines) {
      if (problem) throw new HdlError('UNREADABLE_TEXT', `Standard input: Line ${number} ${problem}.`);
      if (text.trim() !== '') yield text.trim();
    }
  }
}
