import { Listing } from '@hdl/client/listing';
import { type CheckedLink, checkHandles, LINK_STATES, LinkChecker, publicAddressesAnd } from '@hdl/testtool/linkcheck';
import { type IdentityFlagValues, requiredCredentials } from '../client/identity.ts';
import { openResolver } from '../client/with-resolver.ts';
import { showProgress } from '../terminal/progress.ts';
import { type LinkReport, openLinkReport } from './report.ts';

interface LinkcheckFlags extends IdentityFlagValues {
  readonly site?: string | undefined;
  readonly 'config-dir'?: string | undefined;
  readonly format?: string | undefined;
  readonly all: boolean;
  readonly allow?: readonly string[] | undefined;
  readonly 'allow-private': boolean;
  readonly delay: number;
  readonly timeout: number;
}

type Counts = Record<CheckedLink['state'], number>;

/** Tells whether no link is dead or refused. */
export async function linkcheck(prefix: string, flags: LinkcheckFlags): Promise<boolean> {
  const mayConnect = flags['allow-private'] ? () => true : publicAddressesAnd(flags.allow ?? []);
  const checker = new LinkChecker({ mayConnect, pauseMs: flags.delay, timeoutMs: flags.timeout * 1000 });
  const credentials = await requiredCredentials(flags);
  const resolver = await openResolver(flags);
  let listing: Listing | undefined;
  try {
    listing = await Listing.of(prefix, resolver, credentials);
    const report = await openLinkReport(flags.format);
    const counts = await follow(checkHandles(listing, resolver, checker), listing.count, report, flags.all);
    await report.end({ handles: listing.count, ...counts });
    console.error(
      `Handles: ${listing.count}. Links: ${LINK_STATES.map((state) => `${counts[state]} ${state}`).join(', ')}.`,
    );
    if (counts.refused > 0) console.error('To check private addresses too, add --allow RANGE or --allow-private.');
    return counts.dead + counts.refused === 0;
  } finally {
    checker.close();
    resolver.close();
    await listing?.close();
  }
}

async function follow(
  handles: AsyncIterable<readonly CheckedLink[]>,
  total: number,
  report: LinkReport,
  all: boolean,
): Promise<Counts> {
  const counts = { ok: 0, moved: 0, dead: 0, unknown: 0, refused: 0, skipped: 0 };
  const progress = showProgress('Handles', total);
  let done = 0;
  try {
    for await (const links of handles) {
      for (const { state } of links) counts[state]++;
      await report.add(all ? links : links.filter(({ state }) => state !== 'ok' && state !== 'skipped'));
      progress.update(++done, `${counts.dead} dead, ${counts.moved} moved`);
    }
  } finally {
    progress.stop();
  }
  return counts;
}
