import { accessSync, constants } from 'node:fs';
import type { IncomingMessage } from 'node:http';
import { isIP } from 'node:net';
import { resolve } from 'node:path';
import { messageOf, type Settings } from '@hdl/core';
import { addressRanges, fileError } from '@hdl/core/node';
import type { CountryResponse, Reader } from 'maxmind';
import type { Complain } from '../../../service/templates/index.ts';

/** MaxMind and DB-IP nest the code; ip-location-db and IPinfo have it at the top. */
type CountryRecord = CountryResponse & { readonly country_code?: string };

export interface CountryFinder {
  readonly isConfigured: boolean;
  /** `ip` stands in for the client's address, and so for what a front end says about that. */
  find(request: IncomingMessage, clientAddress: string, ip: string | undefined): Promise<string | undefined>;
}

function databasePath(settings: Settings, folder: string): string | undefined {
  const name = settings.string('country_database')?.trim();
  if (!name) return undefined;
  const path = resolve(folder, name);
  try {
    accessSync(path, constants.R_OK);
  } catch (cause) {
    settings.reject('country_database', `must name an .mmdb file. ${fileError('read', path, cause).message}`);
  }
  return path;
}

function headerReader(settings: Settings): ((request: IncomingMessage) => string | undefined) | undefined {
  const name = settings.string('country_header')?.trim().toLowerCase();
  if (!name) return undefined;
  const frontEnds = settings.strings('remote_address_internal_proxies');
  if (frontEnds.length === 0) {
    settings.warn('country_header', 'is believed from anyone, as "remote_address_internal_proxies" names no front end');
  }
  // The listener reports bad ranges.
  const isFrontEnd = addressRanges(frontEnds, () => {});
  return (request) => {
    const isTrusted = frontEnds.length === 0 || isFrontEnd(request.socket.remoteAddress ?? '');
    return (isTrusted && request.headers[name]?.toString()) || undefined;
  };
}

export function createCountryFinder(settings: Settings, folder: string, complain: Complain): CountryFinder {
  const fromHeader = headerReader(settings);
  const path = databasePath(settings, folder);
  let database: Promise<Reader<CountryRecord>> | undefined;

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
    isConfigured: Boolean(fromHeader ?? path),
    find: async (request, clientAddress, ip) =>
      ip ? fromDatabase(ip) : (fromHeader?.(request) ?? fromDatabase(clientAddress)),
  };
}
