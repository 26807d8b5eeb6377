export function isIPv4(text: string): boolean {
  const parts = text.split('.');
  return parts.length === 4 && parts.every((part) => /^(0|[1-9]\d{0,2})$/.test(part) && Number(part) < 256);
}

export function isIPv6(text: string): boolean {
  return /^[\da-f:.]+$/i.test(text) && URL.canParse(`http://[${text}]`);
}

export function isIP(text: string): number {
  return isIPv4(text) ? 4 : isIPv6(text) ? 6 : 0;
}

/** Only to write an IPv6 address in its short form. */
export class SocketAddress {
  readonly address: string;

  constructor({ address }: { readonly address: string }) {
    this.address = new URL(`http://[${address}]`).hostname.slice(1, -1);
  }
}
