import { existsSync, readdirSync, statSync } from 'node:fs';
import { resolve } from 'node:path';
import { setFlagsFromString } from 'node:v8';
import { HdlError } from '@hdl/core';
import { setUpIndependentService } from '@hdl/directory';
import { describeUdpPath, type RunningServer, startServer } from '@hdl/server';
import { passphraseAsker } from '../keys/passphrases.ts';
import { interruptibly } from '../shell/signals.ts';
import { commandLine, warn } from '../terminal/messages.ts';

export interface RunOptions {
  readonly version: string;
  readonly 'no-setup'?: boolean | undefined;
  readonly 'config-dir'?: string | undefined;
  readonly 'passphrase-file'?: string | undefined;
}

const FIRST_SERVICE = { prefix: '12345', address: '127.0.0.1', port: 2641, httpPort: 8000 };

export async function runServer(dir: string, options: RunOptions): Promise<void> {
  // A server outlives the terminal or pipe that it was started from.
  for (const output of [process.stdout, process.stderr]) output.removeAllListeners('error').on('error', () => {});
  // By default V8 lets the heap grow to four times what is live before it collects. Ours is small, so collecting is cheap.
  setFlagsFromString('--heap-growing-percent=30');
  console.log(`hdl version ${options.version}`);
  const isNew = await setUpIfEmpty(dir, options);
  const server = await startServer(dir, {
    askPassphrase: passphraseAsker(options),
    configDir: options['config-dir'],
    warn,
  });

  // Every write is atomic on disk, so a bug in one request is no reason to drop all the others.
  process.on('uncaughtException', (error) => server.errorLog.error('An error was not handled.', error));
  await interruptibly((signal, listen) => {
    listen();
    console.log(describeListeners(server));
    if (isNew) console.log(firstSteps(dir));
    return server.serveUntil(signal);
  });
}

async function setUpIfEmpty(dir: string, options: RunOptions): Promise<boolean> {
  if (existsSync(dir) && !(statSync(dir).isDirectory() && readdirSync(dir).length === 0)) return false;
  if (options['no-setup']) {
    throw new HdlError('NO_SERVER_DIRECTORY', `${dir} is missing or empty.`, {
      remedy: `Check the path, or run: hdl setup-server ${dir}`,
    });
  }
  await setUpIndependentService(dir, FIRST_SERVICE);
  console.log(
    `${dir} was missing or empty, so it is now set up as an independent service for the prefix ${FIRST_SERVICE.prefix}.`,
  );
  console.log('Only this machine can reach it. For a public service, run hdl setup-server on another directory.');
  return true;
}

function describeListeners({ listeners }: RunningServer): string {
  const lines = listeners.flatMap(({ kind, address, port }) => [
    `${kind.toUpperCase()} handle Request Listener:`,
    `   address: ${address ?? 'ANY'}`,
    `      port: ${port}`,
  ]);
  if (listeners.some(({ kind }) => kind === 'udp')) lines.push(describeUdpPath());
  return lines.join('\n');
}

function firstSteps(dir: string): string {
  const { prefix, address, httpPort } = FIRST_SERVICE;
  const site = ['--site', resolve(dir)];
  const identity = ['--id', `300:${prefix}/ADMIN`, '--key', resolve(dir, 'admpriv.bin')];
  const batch = `CREATE ${prefix}/hello\\n100 HS_ADMIN 86400 1110 ADMIN 300:111111111111:${prefix}/ADMIN\\n1 URL 86400 1110 UTF8 https://example.org/\\n`;
  return [
    '',
    'Next, in another terminal, create a handle and resolve it:',
    `  printf '${batch}' | ${commandLine('genericbatch', '-', ...site, ...identity)}`,
    `  ${commandLine('qresolver', `${prefix}/hello`, ...site)}`,
    `  curl http://${address}:${httpPort}/api/handles/${prefix}/hello`,
  ].join('\n');
}
