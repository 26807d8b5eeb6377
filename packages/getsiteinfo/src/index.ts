import { askAddress, expectReply, fetchSite } from '@hdl/client';
import { encodeRootInfo, encodeSite, writeFileAtomically } from '@hdl/core';

/** Writes the site record of the server at an address, in binary form. */
export async function saveSiteInfo(host: string, port: number, file: string): Promise<void> {
  writeFileAtomically(file, encodeSite(await fetchSite(host, port)));
}

/** Writes the root's own record as the server at an address gives it, in the form of `root_info`. */
export async function saveRootInfo(host: string, port: number, file: string): Promise<void> {
  const { reply } = await askAddress(host, port, { kind: 'resolve', handle: '0.NA/0.NA', types: [], indexes: [] });
  writeFileAtomically(file, encodeRootInfo(expectReply(reply, 'values').values));
}
