import type { RestoreJson, VersionJson } from '@hdl/client/rest';
import { printable, UsageError } from '@hdl/core';
import { say } from '../terminal/messages.ts';
import { colour, counted, JsonReport, printLines, printStyled } from '../terminal/output.ts';
import { confirmOrStop } from '../terminal/questions.ts';
import { differenceLines, leftOutLines } from './differences.ts';
import { type RestFlags, withServers } from './servers.ts';

interface HistoryFlags extends RestFlags {
  readonly limit?: number | undefined;
  readonly 'dry-run'?: boolean;
  readonly 'with-access'?: boolean;
  readonly yes: boolean;
}

const ROUTE = '/api/history/';
const VERBS = { create: 'created', update: 'changed', delete: 'deleted' } as const;

export function showHistory(handle: string, flags: HistoryFlags): Promise<void> {
  return withServers(flags, handle, async (servers) => {
    const request = { method: 'GET', route: ROUTE, name: handle, parameters: { limit: flags.limit } } as const;
    const { items } = await servers.holderOf(handle).list<VersionJson>(request);
    const report = flags.json ? new JsonReport('versions') : undefined;
    let count = 0;
    for await (const versions of items) {
      count += versions.length;
      await (report ? report.add(versions) : printStyled(versions.flatMap(versionLines)));
    }
    if (report) await report.end({ handle, count });
    else if (count === 0) console.error('The server has no history of this handle.');
  });
}

function versionLines({ version, time, author, action, changes }: VersionJson): string[] {
  const title = printable(`Version ${version}  ${time}  ${VERBS[action]} by ${author}`);
  return [colour.bold(title), ...differenceLines(changes), ''];
}

export function restoreVersion(handle: string, version: string, flags: HistoryFlags): Promise<void> {
  if (!/^(previous|(before-)?\d+)$/.test(version)) {
    throw new UsageError(`"${version}" is not a version.`, {
      remedy: 'Give a number N from hdl history, before-N or previous.',
    });
  }
  return withServers(flags, handle, async (servers) => {
    const server = servers.holderOf(handle);
    const request = { method: 'POST', route: ROUTE, name: handle } as const;
    const withAccess = flags['with-access'];
    const preview = await server.call<RestoreJson>({
      ...request,
      parameters: { restore: version, dryRun: true, withAccess },
    });
    const { restored, changes, leftOut } = preview.json;
    const isNeeded = changes.length > 0 || preview.etag === undefined;
    const dryRun = flags['dry-run'] ?? false;
    if (!flags.json)
      await printStyled([
        ...differenceLines(changes),
        ...leftOutLines(leftOut, 'Add --with-access to bring that back too.'),
      ]);
    if (!isNeeded) say(`${leftOut ? 'All else' : 'The handle'} is like that already. Nothing was changed.`);
    else if (!dryRun) {
      await confirmOrStop(`Restore ${handle} with ${counted(changes.length, 'value')} changed?`, flags.yes);
      // What was shown is what is done: a change made while the question waited stops it.
      const headers = { [preview.etag ? 'If-Match' : 'If-None-Match']: preview.etag ?? '*' };
      await server.call({ ...request, parameters: { restore: restored, withAccess }, headers });
      console.error(printable(`Restored ${handle}.`));
    }
    if (flags.json) await printLines([JSON.stringify({ handle, restored, dryRun, changes, leftOut })]);
  });
}

export function eraseHistory(handle: string, flags: HistoryFlags): Promise<void> {
  return withServers(flags, handle, async (servers) => {
    await confirmOrStop(
      printable(`Erase the history of ${handle}? No earlier version can be restored then.`),
      flags.yes,
    );
    const { json } = await servers
      .holderOf(handle)
      .call<{ erased: number }>({ method: 'DELETE', route: ROUTE, name: handle });
    const { erased } = json;
    await printLines([
      flags.json ? JSON.stringify({ handle, erased }) : `Erased ${counted(erased, 'version')} of ${handle}.`,
    ]);
  });
}
