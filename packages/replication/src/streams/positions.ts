import { asInteger, type DctObject, type DctValue, isDctObject, MalformedError } from '@hdl/core';

/** How far a queue has been read. Both numbers come from the source; the time is in milliseconds since 1970. */
export interface Position {
  readonly lastId: number;
  readonly lastTime: number;
}

/** By queue name. */
export type Positions = ReadonlyMap<string, Position>;

export const NO_POSITION: Position = { lastId: 0, lastTime: 0 };
/** What a source that is given by a txnsrcsv file is called. */
export const UNNAMED_SITE = 'sources';

/** A queue is the log of one primary server. */
export function queueName(serverIndex: number, siteName: string): string {
  return `${serverIndex}:${siteName}`;
}

export function parseQueueName(queue: string): { readonly serverIndex: number; readonly siteName: string } {
  const [, serverIndex, siteName] = /^(\d{1,4}):(.+)$/s.exec(queue) ?? [];
  if (siteName === undefined) throw new MalformedError(`"${queue.slice(0, 80)}" is not the name of a queue.`);
  return { serverIndex: Number(serverIndex), siteName };
}

/** Of two changes with the same date, that of the site whose HS_SITE value has the higher index wins. */
export function priorityOf(siteName: string): number {
  return Number(/^(\d{1,10}):/.exec(siteName)?.[1] ?? 0);
}

export function positionFrom(lastId: unknown, lastTime: unknown): Position {
  return {
    lastId: asInteger(lastId ?? -1, 'A transaction id', -1, Number.MAX_SAFE_INTEGER),
    lastTime: asInteger(lastTime ?? -1, 'The date of a position', -1, Number.MAX_SAFE_INTEGER),
  };
}

/** The form of txnstat.dct: by site, one block for each of its servers. */
export function positionsToDct(positions: Positions): DctObject {
  const sites: Record<string, DctObject[]> = Object.create(null);
  for (const [queue, { lastId, lastTime }] of positions) {
    const { serverIndex, siteName } = parseQueueName(queue);
    const servers = sites[siteName] ?? [];
    while (servers.length < serverIndex) servers.push({});
    servers[serverIndex] = { last_timestamp: String(lastTime), last_txn_id: String(lastId) };
    sites[siteName] = servers;
  }
  return sites;
}

/** Leaves out the servers that have not been heard from. */
export function positionsFromDct(sites: DctObject): Map<string, Position> {
  const positions = new Map<string, Position>();
  for (const [siteName, servers] of Object.entries(sites)) {
    for (const [serverIndex, server] of blocksOf(servers, siteName).entries()) {
      const { lastId, lastTime } = positionFrom(server.last_txn_id, server.last_timestamp);
      const queue = queueName(serverIndex, siteName);
      parseQueueName(queue);
      if (lastId >= 0 || lastTime > 0) positions.set(queue, { lastId: Math.max(lastId, 0), lastTime });
    }
  }
  return positions;
}

function blocksOf(servers: DctValue, siteName: string): DctObject[] {
  if (Array.isArray(servers) && servers.every(isDctObject)) return servers;
  throw new MalformedError(`"${siteName}" must be a list with one block for each server.`);
}
