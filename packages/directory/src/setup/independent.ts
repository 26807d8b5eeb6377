import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { HdlError, toBarePrefix } from '@hdl/core';
import { FileName } from '../file-names.ts';
import { writeServerDirectory } from './write.ts';

export interface IndependentService {
  readonly prefix: string;
  /** An IP address of this machine. */
  readonly address: string;
  readonly port: number;
  readonly httpPort: number;
}

/** Makes a new service that never contacts the root, with unencrypted keys and `300:PREFIX/ADMIN` as its administrator. */
export async function setUpIndependentService(path: string, service: IndependentService): Promise<void> {
  const taken = [FileName.config, FileName.serverKey, FileName.adminKey].find((name) => existsSync(join(path, name)));
  if (taken) {
    throw new HdlError('ALREADY_SET_UP', `${path} already has a ${taken}.`, {
      remedy: 'Choose another folder, or change this one with hdl setup-server.',
    });
  }
  await writeServerDirectory(path, {
    role: 'primary',
    independent: true,
    prefix: toBarePrefix(service.prefix),
    addresses: { public: service.address, bind: service.address },
    port: service.port,
    httpPort: service.httpPort,
    udp: true,
    logAccesses: true,
    rotation: 'Monthly',
    serial: 1,
    description: '',
    contact: { organization: '', name: '', phone: '', email: '' },
    serverKey: { action: 'create' },
    identityKey: { action: 'create' },
  });
}
