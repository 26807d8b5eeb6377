export const Protocol = { UDP: 0, TCP: 1, HTTP: 2, HTTPS: 3 } as const;
export type ProtocolName = keyof typeof Protocol;
export const HashOption = { prefix: 0, suffix: 1, handle: 2 } as const;

export interface SiteInterface {
  readonly query: boolean;
  readonly admin: boolean;
  /** One of `Protocol`. Other numbers are kept as they came. */
  readonly protocol: number;
  readonly port: number;
}

export interface SiteServer {
  readonly serverId: number;
  /** IPv4, or IPv6 in its short form. `0.0.0.0` means: look up the site's `domain` attribute. */
  readonly address: string;
  /** In the form that `decodePublicKey` reads. */
  readonly publicKey: Buffer;
  readonly interfaces: readonly SiteInterface[];
}

export interface Site {
  readonly formatVersion: number;
  /** As `version()` packs it. */
  readonly protocolVersion: number;
  readonly serial: number;
  readonly primary: boolean;
  readonly multiPrimary: boolean;
  readonly hashOption: number;
  readonly hashFilter: Buffer;
  readonly attributes: readonly { readonly name: string; readonly value: string }[];
  readonly servers: readonly SiteServer[];
}

export function protocolName(protocol: number): ProtocolName | undefined {
  return (Object.keys(Protocol) as ProtocolName[])[protocol];
}

export function siteAttribute(site: Site, name: string): string | undefined {
  return site.attributes.find((attribute) => attribute.name === name)?.value;
}
