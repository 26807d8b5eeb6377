import { homeOnSite, loadSite, siteAt, withAdmin } from '@hdl/client';
import { type Site, toPrefixHandle } from '@hdl/core';
import { requiredCredentials } from '../identity.ts';
import { reportAnswer } from './report-answer.ts';
import { type CommandFlags, isForPerson, tracesByDefault, withResolver } from './with-resolver.ts';

export async function createHandle(handle: string, flags: CommandFlags): Promise<object> {
  const credentials = await requiredCredentials(flags);
  const request = { kind: 'create', handle, values: withAdmin([], credentials) } as const;
  return withResolver(flags, tracesByDefault(flags), async (resolver) =>
    reportAnswer(handle, await resolver.exchange(request, { credentials }), flags),
  );
}

/** `place` is an address and port, or what `--site` takes. */
export async function homePrefixes(
  place: string | { readonly address: string; readonly port: number },
  prefixes: readonly string[],
  flags: CommandFlags,
): Promise<void> {
  const credentials = await requiredCredentials(flags);
  const site: Site = await (typeof place === 'string' ? loadSite(place) : siteAt(place.address, place.port));
  await withResolver({ ...flags, site }, tracesByDefault(flags), async (resolver) => {
    for (const handle of prefixes.map(toPrefixHandle)) {
      await homeOnSite(resolver, site, { kind: 'home', handle }, { credentials });
      if (isForPerson(flags)) console.error(`Homed ${handle}`);
    }
  });
}
