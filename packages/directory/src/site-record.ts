import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { decodeSiteFile, encodeSite, type Findings, HdlError, type Settings, type Site, setting } from '@hdl/core';
import { readFileAs } from '@hdl/core/node';
import { FileName } from './file-names.ts';
import type { ServerDirectory } from './types.ts';

export const SERVER_ID_KEY = {
  this_server_id: setting.integer(undefined, 'Which `serverId` of the site record this server is.', {
    shownDefault: 'required',
  }),
};

/** The binary file wins when both exist, as in Handle.Net. */
export function siteFileOf(path: string): string {
  const binary = join(path, FileName.siteBinary);
  return existsSync(binary) ? binary : join(path, FileName.siteJson);
}

/** The site record and this server's place in it. Without a result there is a problem in the findings. */
export function readOwnSite(
  path: string,
  serverSettings: Settings,
): Pick<ServerDirectory, 'site' | 'server' | 'position'> | undefined {
  const file = siteFileOf(path);
  const site = readSite(file, serverSettings.findings.problems);
  if (site) warnIfJsonIsOverridden(path, site, serverSettings.findings);
  const ids = site?.servers.map(({ serverId }) => serverId) ?? [];
  const choices = site ? `${file} has ${ids.length > 0 ? ids.join(', ') : 'no servers'}` : `see ${file}`;

  if (!serverSettings.has('this_server_id')) {
    serverSettings.reject('this_server_id', `is missing. Set it to this server's "serverId": ${choices}`);
  }
  const id = serverSettings.read(SERVER_ID_KEY).this_server_id;
  if (!site || id === undefined) return undefined;
  const position = ids.indexOf(id);
  const server = site.servers[position];
  if (server) return { site, server, position };
  serverSettings.reject('this_server_id', `is ${id}, but must be a "serverId" of the site record: ${choices}`);
  return undefined;
}

function readSite(file: string, complaints: string[]): Site | undefined {
  try {
    return readFileAs(file, decodeSiteFile);
  } catch (error) {
    if (!(error instanceof HdlError)) throw error;
    complaints.push(error.message);
    return undefined;
  }
}

function warnIfJsonIsOverridden(path: string, site: Site, { warnings }: Findings): void {
  const [used, json] = [siteFileOf(path), join(path, FileName.siteJson)];
  if (used === json || !existsSync(json)) return;
  const other = readSite(json, warnings);
  if (other && !encodeSite(other).equals(encodeSite(site))) {
    warnings.push(`${used} and ${FileName.siteJson} differ, and the first is used. Delete it to use the second.`);
  }
}
