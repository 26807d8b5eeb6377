import { spawn } from 'node:child_process';
import { existsSync } from 'node:fs';
import { isIPv6 } from 'node:net';
import { endpointsOf, loadSite } from '@hdl/client';
import { HdlError, handleFromPasted, type Site, UsageError } from '@hdl/core';
import { serverDirOrDefault } from '../shell/flags.ts';

/** The address of the server that holds the handle. The port of an HTTP interface speaks HTTPS too. */
function adminAddress(site: Site, handle: string): URL {
  const position = handle ? undefined : 0;
  const [endpoint] = endpointsOf(site, { handle, position, service: 'any', protocols: ['HTTPS', 'HTTP'] });
  if (!endpoint) {
    throw new HdlError('NO_HTTP_INTERFACE', 'The browser admin needs an HTTP interface, and the site has none.', {
      remedy: 'Add hdl_http to "interfaces" in its config.dct, and the port to its siteinfo.json.',
    });
  }
  const { address, port, domain, path = '' } = endpoint;
  // The site record may be a stranger's, and the address goes to another program.
  const host = domain && /^[a-z\d][a-z\d.-]*$/i.test(domain) ? domain : isIPv6(address) ? `[${address}]` : address;
  const folders = [...path.split('/').filter(Boolean), 'admin'].map(encodeURIComponent);
  return new URL(`https://${host}:${port}/${folders.join('/')}/`);
}

/** Absent where a browser would open on no screen, or on one that the user is not sitting at. */
function desktopOpener(): readonly [string, ...string[]] | undefined {
  const { SSH_CONNECTION, DISPLAY, WAYLAND_DISPLAY } = process.env;
  if (!process.stdout.isTTY || SSH_CONNECTION) return undefined;
  if (process.platform === 'darwin') return ['open'];
  if (process.platform === 'win32') return ['rundll32', 'url.dll,FileProtocolHandler'];
  return DISPLAY || WAYLAND_DISPLAY ? ['xdg-open'] : undefined;
}

function defaultSite(): string {
  const directory = serverDirOrDefault(undefined);
  if (existsSync(directory)) return directory;
  throw new UsageError('The admin is a page of a running server, and no server is named.', {
    remedy: 'Name one with --site, as a server directory, a site file or HOST:PORT.',
  });
}

/** Prints the address of the admin, at the handle if one is given, and opens it on a desktop. */
export async function openAdmin(
  flags: { readonly site?: string | undefined; readonly open: boolean },
  pastedHandle = '',
): Promise<void> {
  const handle = handleFromPasted(pastedHandle);
  const address = adminAddress(await loadSite(flags.site || defaultSite()), handle);
  address.hash = handle ? `/handle?${new URLSearchParams({ handle })}` : '/';
  console.log(address.href);
  const [program, ...args] = (flags.open && desktopOpener()) || [];
  if (!program) return;
  spawn(program, [...args, address.href], { stdio: 'ignore', detached: true })
    .on('error', () => console.error('No browser could be started. Open the address yourself.'))
    .unref();
}
