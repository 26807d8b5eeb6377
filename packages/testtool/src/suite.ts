import type { Resolver } from '@hdl/client';
import { readServerDirectory, type ServerDirectory } from '@hdl/directory';
import { testClient } from './client-test.ts';
import { testServer } from './diagnosis/server-test.ts';
import type { ProbeOptions } from './probes.ts';
import { type Report, skip } from './report.ts';

export const TEST_MODES = ['client', 'server', 'write', 'all'] as const;

export interface Suite extends ProbeOptions {
  readonly mode: (typeof TEST_MODES)[number];
  /** A handle for the client test, and else the server directory. */
  readonly target: string | undefined;
  readonly defaultDirectory: string;
  readonly resolver: Resolver;
  /** Runs `testWrites`, with a way to sign in. */
  readonly writeTest: (directory: ServerDirectory) => Promise<Report>;
}

/** Gives the report of each test of the mode as soon as it is done. */
export async function* runSuite({
  mode,
  target,
  defaultDirectory,
  resolver,
  writeTest,
  timeoutMs,
}: Suite): AsyncGenerator<Report> {
  if (mode === 'client') {
    yield await testClient(resolver, target, { timeoutMs });
    return;
  }
  const directory = readServerDirectory(target ?? defaultDirectory);
  if (mode !== 'write') yield await testServer(directory, resolver, { timeoutMs });
  if (mode !== 'server') yield await writeTest(directory);
  if (mode !== 'all') return;
  if (!directory.settings.independent) yield await testClient(resolver, undefined, { timeoutMs });
  else
    yield { test: 'Client', probes: [], checks: [skip('This service is independent, so the root is not contacted.')] };
}
