import type { Resolver } from '@hdl/client';
import type { Listing } from '@hdl/client/listing';
import {
  errorLine,
  type HandleValue,
  handleFiller,
  hasType,
  isAbsent,
  LINK_TYPES,
  LOCATIONS_TYPE,
  locationsIn,
  resolveRequest,
  tryDecode,
} from '@hdl/core';
import { readXml } from '@hdl/core/xml';
import type { LinkChecker, Verdict } from './link-checker.ts';

export interface CheckedLink extends Verdict {
  readonly handle: string;
  /** Absent if the handle itself could not be read. */
  readonly index?: number;
  readonly url?: string;
}

const GROUP_SIZE = 32;
/** Lets other hosts be checked while a slow one holds up the report. */
const HANDLES_AHEAD = 512;

/** The public links of each handle, in the order of the listing. */
export async function* checkHandles(
  listing: Listing,
  resolver: Resolver,
  checker: LinkChecker,
): AsyncGenerator<readonly CheckedLink[]> {
  const underWay: Promise<CheckedLink[]>[] = [];
  for await (const handles of listing.groups(GROUP_SIZE)) {
    const resolveOne = async (handle: string) => ({
      handle,
      reply: await resolver.send(resolveRequest(handle, { types: LINK_TYPES }), { bulk: true }),
    });
    for (const { handle, reply } of await Promise.all(handles.map(resolveOne))) {
      const links: (CheckedLink | Promise<CheckedLink>)[] = [];
      if (reply.kind === 'values') links.push(...reply.values.flatMap((value) => checkValue(handle, value, checker)));
      if (reply.kind === 'refusal' && !isAbsent(reply.code)) {
        links.push({ handle, state: 'dead', detail: `the handle does not resolve: ${errorLine(reply)}` });
      }
      underWay.push(Promise.all(links));
    }
    for (const links of underWay.splice(0, underWay.length - HANDLES_AHEAD)) yield links;
  }
  for (const links of underWay) yield links;
}

function checkValue(handle: string, value: HandleValue, checker: LinkChecker): Promise<CheckedLink>[] {
  const { index } = value;
  const urls = hasType(value, LOCATIONS_TYPE)
    ? tryDecode((data) => locationUrls(handle, data), value.data)
    : [value.data.toString().trim()];
  if (!urls) return [Promise.resolve({ handle, index, state: 'dead', detail: 'the 10320/loc value is malformed' })];
  return urls.map(async (url) => ({ handle, index, url, ...(await checker.check(url)) }));
}

function locationUrls(handle: string, data: Buffer): string[] {
  const locations = locationsIn(readXml(data.toString()), handleFiller(handle));
  return locations.flatMap((location) => location.get('href')?.trim() ?? []);
}

/** A spreadsheet would run a cell that starts like a formula, so such a cell gets an apostrophe in front. */
export function csvRow(cells: readonly string[]): string {
  const asText = (cell: string): string => (/^(\s*[=+\-@]|[\t\r])/.test(cell) ? `'${cell}` : cell);
  // Some spreadsheets split at semicolons and tabs as well.
  const quoted = (cell: string): string => (/[",;\t\r\n]/.test(cell) ? `"${cell.replaceAll('"', '""')}"` : cell);
  return cells.map((cell) => quoted(asText(cell))).join(',');
}
