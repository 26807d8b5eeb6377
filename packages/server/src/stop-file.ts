import { rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { codeOf, type ErrorLog, messageOf } from '@hdl/core';

const STOP_FILE = 'delete_this_to_stop_server';
const CHECK_INTERVAL_MS = 500;

/** Writes the file whose deletion stops the server, which scripts also take as the sign that it is ready. Gives its undoing. */
export function watchStopFile(directory: string, log: ErrorLog, onDeleted: () => void): () => void {
  const path = join(directory, STOP_FILE);
  try {
    writeFileSync(path, '');
  } catch (error) {
    log.warn(`${path} could not be written, so only a signal stops this server: ${messageOf(error)}`);
    return () => {};
  }
  const timer = setInterval(() => {
    try {
      statSync(path);
    } catch (error) {
      if (codeOf(error) === 'ENOENT') onDeleted();
    }
  }, CHECK_INTERVAL_MS);
  return () => {
    clearInterval(timer);
    rmSync(path, { force: true });
  };
}
