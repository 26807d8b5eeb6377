import { askAddress, expectReply, fetchSite } from '@hdl/client';
import { encodeRootInfo, encodeSite, resolveRequest } from '@hdl/core';

/** The site record of the server at an address, in binary form. */
export async function fetchSiteInfo(host: string, port: number): Promise<Buffer> {
  return encodeSite(await fetchSite(host, port));
}

/** The root's own record as the server at an address gives it, in the form of `root_info`. */
export async function fetchRootInfo(host: string, port: number): Promise<Buffer> {
  const { reply } = await askAddress(host, port, resolveRequest('0.NA/0.NA'));
  return encodeRootInfo(expectReply(reply, 'values').values);
}
