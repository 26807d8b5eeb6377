import { type HandleValue, sortedByIndex, tryDecode } from '@hdl/core';
import { readXml } from '@hdl/core/xml';
import { ofTypes } from './service-values.ts';

export const NAMESPACE_TYPE = 'HS_NAMESPACE';

/** What the owner of an inactive prefix wants visitors to know. The first record with a readable HS_NAMESPACE counts. */
export function inactiveNotice(prefix: string, ...records: (readonly HandleValue[])[]): string | undefined {
  const [namespace] = records
    .flatMap((values) => sortedByIndex(ofTypes(values, [NAMESPACE_TYPE])))
    .flatMap(({ data }) => tryDecode((xml) => readXml(xml.toString()), data) ?? []);
  const textOf = (name: string): string | undefined =>
    namespace?.children.find((child) => child.name === name)?.text.trim();
  if (textOf('status')?.toLowerCase() !== 'inactive') return undefined;
  const contact = textOf('contact');
  return [`The prefix ${prefix} is inactive.`, textOf('statusmsg'), contact && `Contact: ${contact}`]
    .filter(Boolean)
    .join(' ');
}
