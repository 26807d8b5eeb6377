import type { RestClient, UndoEntry } from '@hdl/client/rest';
import { MalformedError, parseTime, printable, UsageError } from '@hdl/core';
import { quoted } from '../terminal/messages.ts';
import { colour, counted, JsonReport, printStyled } from '../terminal/output.ts';
import { showProgress } from '../terminal/progress.ts';
import { confirmOrStop } from '../terminal/questions.ts';
import { differenceLines, leftOutLines } from './differences.ts';
import { type RestFlags, withServers } from './servers.ts';

interface UndoFlags extends RestFlags {
  readonly by: string;
  readonly from: string;
  readonly to?: string | undefined;
  readonly 'dry-run': boolean;
  readonly 'with-access'?: boolean;
  readonly yes: boolean;
}

interface Job {
  readonly server: RestClient;
  readonly parameters: {
    readonly author: string;
    readonly from: string;
    to: string | undefined;
    readonly prefix: string | undefined;
    readonly withAccess: boolean | undefined;
  };
}

type Tally = Record<UndoEntry['result'], number> & { deleted: number; incomplete?: number };

const EXAMPLES_SHOWN = 10;
const UNIT_MS: Readonly<Record<string, number>> = { s: 1000, m: 60_000, h: 3_600_000, d: 86_400_000 };
const VERBS = { create: 'bring back', update: 'set back', delete: 'delete' } as const;

/** Tells whether nothing was refused. */
export function undo(flags: UndoFlags): Promise<boolean> {
  const range = {
    from: timeOf(flags.from, '--from'),
    to: flags.to === undefined ? undefined : timeOf(flags.to, '--to'),
  };
  const dryRun = flags['dry-run'];
  return withServers(flags, undefined, async (servers) => {
    const jobs = servers.all.map((server) => ({
      server,
      parameters: { author: flags.by, prefix: flags.prefix, withAccess: flags['with-access'], ...range },
    }));
    if (!dryRun && !flags.yes) await askFirst(jobs);
    const report = flags.json ? new JsonReport('handles') : undefined;
    const tally = await run(jobs, dryRun, (entries) =>
      report ? report.add(entries) : printStyled(entries.flatMap(entryLines)),
    );
    await report?.end({ ...tally, dryRun });
    console.error(summary(tally, dryRun));
    return tally.refused === 0;
  });
}

function timeOf(text: string, flag: string): string {
  const [, amount, unit = ''] = /^(\d{1,4})([smhd])$/.exec(text.trim()) ?? [];
  if (amount) return new Date(Date.now() - Number(amount) * (UNIT_MS[unit] ?? 0)).toISOString();
  const time = text.trim().replace(' ', 'T');
  try {
    parseTime(time, flag);
    return time;
  } catch (error) {
    if (!(error instanceof MalformedError)) throw error;
    throw new UsageError(error.message, { remedy: 'A date alone, or 30m, 2h or 3d for so long ago, will do too.' });
  }
}

async function run(jobs: readonly Job[], dryRun: boolean, take: (entries: UndoEntry[]) => unknown): Promise<Tally> {
  const tally: Tally = { undone: 0, deleted: 0, unchanged: 0, changedSince: 0, refused: 0 };
  for (const { server, parameters } of jobs) {
    const request = { method: 'POST', route: '/api/undo', parameters: { ...parameters, dryRun } } as const;
    const { head, items } = await server.list<UndoEntry, { to: string }>(request);
    // Changes made after the preview were not agreed to.
    parameters.to = head.to;
    for await (const entries of items) {
      for (const entry of entries) {
        tally[entry.result]++;
        if (entry.leftOut) tally.incomplete = (tally.incomplete ?? 0) + 1;
        if (entry.result === 'undone' && entry.action === 'delete') tally.deleted++;
      }
      await take(entries);
    }
  }
  return tally;
}

async function askFirst(jobs: readonly Job[]): Promise<void> {
  const examples: UndoEntry[] = [];
  const progress = showProgress('Handles checked:');
  let checked = 0;
  const tally = await run(jobs, true, (entries) => {
    const notable = entries.filter(({ result, leftOut }) => result !== 'unchanged' || leftOut);
    examples.push(...notable.slice(0, EXAMPLES_SHOWN + 1 - examples.length));
    checked += entries.length;
    progress.update(checked);
  }).finally(() => progress.stop());
  if (tally.undone === 0) return;
  for (const line of examples.slice(0, EXAMPLES_SHOWN).flatMap(entryLines)) console.error(line);
  if (examples.length > EXAMPLES_SHOWN) console.error('... (--dry-run lists them all)');
  await confirmOrStop(`${summary(tally, true)} Go ahead?`, false);
}

function entryLines(entry: UndoEntry): string[] {
  const handle = printable(entry.handle);
  const command = ['history', entry.handle, '--restore', entry.restore ?? '', '--with-access'].map(quoted).join(' ');
  const omissions = leftOutLines(entry.leftOut, `To bring that back too: hdl ${command}`);
  switch (entry.result) {
    case 'undone':
      return [colour.bold(`${VERBS[entry.action]} ${handle}`), ...differenceLines(entry.changes ?? []), ...omissions];
    case 'changedSince': {
      const who = entry.changedBy ? printable(` by ${entry.changedBy} at ${entry.changedAt}`) : '';
      return [colour.yellow(`left alone ${handle}: changed since${who}`)];
    }
    case 'refused':
      return [colour.red(`refused ${handle}: ${printable(entry.message)}`)];
    case 'unchanged':
      return entry.leftOut ? [colour.yellow(`left as it is ${handle}`), ...omissions] : [];
  }
}

function summary({ undone, deleted, unchanged, changedSince, refused, incomplete }: Tally, dryRun: boolean): string {
  if (undone + unchanged + changedSince + refused === 0) {
    return 'The history has no change by that identity in that time. Times without a zone are UTC.';
  }
  return [
    `${dryRun ? 'Would undo' : 'Undid'} the changes to ${counted(undone, 'handle')}${deleted ? `, deleting ${deleted}` : ''}.`,
    changedSince > 0 && `Changed since and left alone: ${changedSince}.`,
    unchanged > 0 && `${incomplete ? 'Nothing to change' : 'Already as before'}: ${unchanged}.`,
    incomplete && `With values left out: ${incomplete}.`,
    refused > 0 && `Refused: ${refused}.`,
  ]
    .filter(Boolean)
    .join(' ');
}
