import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { asArray, asObject, decodeText, type JsonObject, parseJson } from '@hdl/core';
import { readFileAs } from '@hdl/core/node';
import { FileName, type ServerDirectory } from '@hdl/directory';
import { type Check, fail, failureOf, pass, warning } from '../report.ts';

/** Lag and the last error of each source, from the file that a pulling server writes after every round. */
export function checkReplication({ path, replication }: ServerDirectory): Check[] {
  if (!replication.pulls) return [];
  const file = join(path, FileName.replicationCondition);
  try {
    if (!existsSync(file)) return [warning('Replication has not finished a round yet, so its lag is not known.')];
    return readFileAs(file, (bytes) => {
      const { stale, sources } = asObject(parseJson(decodeText(bytes)), 'The status');
      return asArray(sources, '"sources"').map((source) => checkSource(asObject(source, 'A source'), stale === true));
    });
  } catch (error) {
    return [failureOf(error)];
  }
}

function checkSource({ name, lastCompleteAt, lastError, lastErrorAt }: JsonObject, stale: boolean): Check {
  const seconds = Math.max(0, Math.round((Date.now() - Date.parse(String(lastCompleteAt))) / 1000));
  const lag = Number.isNaN(seconds) ? 'it has never been read in full' : `the lag is ${seconds} s`;
  const state = `Replication from ${name}: ${lag}`;
  if (lastError) return fail(`${state}. The last error, at ${lastErrorAt}: ${lastError}`);
  return stale ? warning(`${state}, and this server is behind.`) : pass(`${state}, with no error.`);
}
