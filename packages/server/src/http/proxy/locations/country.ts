import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { messageOf } from '@hdl/core';
import type { HttpSettings } from '@hdl/directory';
import type { CountryResponse, Reader } from 'maxmind';
import type { Complain } from '../../../logs/flood-guard.ts';

/** MaxMind and DB-IP nest the code; ip-location-db and IPinfo have it at the top. */
type CountryRecord = CountryResponse & { readonly country_code?: string };

export interface CountryFinder {
  readonly isConfigured: boolean;
  /** `ip` stands in for the client's address, and so for what a front end says about that. */
  find(request: IncomingMessage, clientAddress: string, ip: string | undefined): Promise<string | undefined>;
}

export function createCountryFinder(settings: HttpSettings, complain: Complain): CountryFinder {
  const { country_header: header, country_database: path, remote_address_internal_proxies: isFrontEnd } = settings;
  let database: Promise<Reader<CountryRecord>> | undefined;

  function fromHeader({ socket, headers }: IncomingMessage): string | undefined {
    const isTrusted = isFrontEnd?.(socket.remoteAddress ?? '') ?? true;
    return (header && isTrusted && headers[header]?.toString()) || undefined;
  }

  async function fromDatabase(address: string): Promise<string | undefined> {
    if (!path || !isIP(address)) return undefined;
    try {
      database ??= import('maxmind').then(({ default: maxmind }) => maxmind.open<CountryRecord>(path));
      const record = (await database).get(address.replace(/^::ffff:(?=.*\.)/i, ''));
      return record?.country?.iso_code ?? record?.country_code ?? record?.registered_country?.iso_code;
    } catch (error) {
      complain(`Cannot use ${path} as the country database, which must be an .mmdb file: ${messageOf(error)}`);
      return undefined;
    }
  }

  return {
    isConfigured: Boolean(header ?? path),
    find: async (request, clientAddress, ip) =>
      ip ? fromDatabase(ip) : (fromHeader(request) ?? fromDatabase(clientAddress)),
  };
}
