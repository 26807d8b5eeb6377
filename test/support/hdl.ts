// Runs the built binary. Folders and processes made here go away when the test file ends.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { fileURLToPath } from 'node:url';
import { formatDct } from '@hdl/core';
import { readDctFile } from '@hdl/core/node';

export { freePorts } from './ports.js';

export const projectRoot = fileURLToPath(new URL('../..', import.meta.url));
export const binary = join(projectRoot, 'dist/hdl.js');
export const fixture = (...path: string[]) => join(projectRoot, 'test/fixtures', ...path);

const cleanUps = [];
export const atEnd = (cleanUp) => cleanUps.push(cleanUp);

export async function cleanUpAfterFile() {
  for (const cleanUp of cleanUps.splice(0).reverse()) await cleanUp();
}

export function scratchFolder() {
  const folder = mkdtempSync(join(tmpdir(), 'hdl-test-'));
  atEnd(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export async function until(condition, what = 'a condition', patienceMs = 60_000) {
  for (const deadline = Date.now() + patienceMs; Date.now() < deadline; await sleep(25)) {
    const result = await condition();
    if (result) return result;
  }
  throw new Error(`Gave up waiting for ${what}.`);
}

/** Starts any program. `ended` gives its status and output. */
export function launch(program, args, { input = '', env = {}, cwd = undefined } = {}) {
  const child = spawn(program, args, { cwd, env: { ...process.env, ...env }, detached: true });
  const [stdout, stderr] = [[], []];
  child.stdout.on('data', (chunk) => stdout.push(chunk));
  child.stderr.on('data', (chunk) => stderr.push(chunk));
  child.stdin.on('error', () => {}).end(input);
  const output = () => {
    const bytes = Buffer.concat(stdout);
    return { bytes, stdout: bytes.toString(), stderr: Buffer.concat(stderr).toString() };
  };
  const ended = once(child, 'close').then(([status]) => ({ status, ...output() }));
  const running = () => child.exitCode === null && child.signalCode === null;
  const stop = (signal = 'SIGTERM') => {
    if (running()) process.kill(-child.pid, signal);
    return ended;
  };
  atEnd(() => stop('SIGKILL'));
  return { child, output, ended, running, stop };
}

export const launchHdl = (args, options?) => launch(process.execPath, [binary, ...args.map(String)], options);
export const hdl = (args, options?) => launchHdl(args, options).ended;

export function editConfig(dir, edit) {
  const config = readDctFile(join(dir, 'config.dct'));
  edit(config);
  writeFileSync(join(dir, 'config.dct'), formatDct(config));
}
