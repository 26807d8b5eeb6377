import type { Resolver } from '@hdl/client';
import type { Listing } from '@hdl/client/listing';
import { errorLine, type HandleValue, hasType, ResponseCode, tryDecode } from '@hdl/core';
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
const LINK_TYPES = ['URL.', '0.TYPE/URL', '10320/LOC'];
const NO_LINKS: readonly number[] = [ResponseCode.valuesNotFound, ResponseCode.handleNotFound];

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
      reply: await resolver.send({ kind: 'resolve', handle, indexes: [], types: LINK_TYPES }, { bulk: true }),
    });
    for (const { handle, reply } of await Promise.all(handles.map(resolveOne))) {
      const links: (CheckedLink | Promise<CheckedLink>)[] = [];
      if (reply.kind === 'values') links.push(...reply.values.flatMap((value) => checkValue(handle, value, checker)));
      if (reply.kind === 'refusal' && !NO_LINKS.includes(reply.code)) {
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
  const urls = hasType(value, '10320/LOC') ? tryDecode(locationsIn, value.data) : [value.data.toString().trim()];
  if (!urls) return [Promise.resolve({ handle, index, state: 'dead', detail: 'the 10320/loc value is malformed' })];
  return urls.map(async (url) => ({ handle, index, url, ...(await checker.check(url)) }));
}

function locationsIn(data: Buffer): string[] {
  const locations = readXml(data.toString())?.children.filter(({ name }) => /^(location|loc_template)$/i.test(name));
  return (locations ?? []).flatMap(({ attributes }) => attributes.get('href')?.trim() ?? []);
}
