// IP addresses as text, without node:net, so that the browser admin judges them as the server does.

export function isIPv4(text: string): boolean {
  const parts = text.split('.');
  return parts.length === 4 && parts.every((part) => /^(0|[1-9]\d{0,2})$/.test(part) && Number(part) < 256);
}

/** It may end in a zone, as in `fe80::1%eth0`. */
export function isIPv6(text: string): boolean {
  const [, address] = /^([\da-f:.]+)(?:%[\da-z.:-]+)?$/i.exec(text) ?? [];
  return address !== undefined && URL.canParse(`http://[${address}]`);
}

/** The short form of RFC 5952. An address that holds an IPv4 one ends in that one's own form. */
export function formatIPv6(bytes: Buffer): string {
  const groups = bytes.toString('hex').replace(/.{4}(?!$)/g, '$&:');
  const short = new URL(`http://[${groups}]`).hostname.slice(1, -1);
  const [, start] = /^(::(?:ffff:)?)[\da-f]+:[\da-f]+$/.exec(short) ?? [];
  return start ? start + bytes.subarray(12).join('.') : short;
}
