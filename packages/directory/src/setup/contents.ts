// What set-up puts into config.dct, the site record and contactdata.dct.
import type { KeyObject } from 'node:crypto';
import {
  CURRENT_VERSION,
  type DctObject,
  formatReference,
  HashOption,
  Protocol,
  type Site,
  type ValueReference,
} from '@hdl/core';
import { encodePublicKey } from '@hdl/core/node';
import { type Addresses, type Contact, PREFIX_PLACEHOLDER, type SetupPlan } from './plan.ts';
import { mergeConfig } from './previous.ts';

const SERVER_ID = 1;
const yesOrNo = (answer: boolean): string => (answer ? 'yes' : 'no');

export function adminOf({ admin, independent, prefix = PREFIX_PLACEHOLDER }: SetupPlan): ValueReference {
  return admin ?? { index: 300, handle: independent ? `${prefix}/ADMIN` : `0.NA/${prefix}` };
}

export function configOf(plan: SetupPlan): DctObject {
  const listeners = plan.ipv6
    ? [...listenersOf(plan, plan.ipv6, ''), ...listenersOf(plan, plan.addresses, '4')]
    : listenersOf(plan, plan.addresses, '');
  const type = plan.role === 'cache' ? 'cache' : 'server';
  return mergeConfig(plan.previousConfig ?? {}, {
    server_type: type,
    interfaces: listeners.map(([name]) => name),
    ...Object.fromEntries(listeners.map(([name, block]) => [`${name}_config`, block])),
    log_save_config: { log_save_directory: 'logs', log_save_interval: plan.rotation },
    no_udp_resolution: yesOrNo(!plan.udp),
    [`${type}_config`]: { this_server_id: String(SERVER_ID), ...serviceKeysOf(plan) },
  });
}

function listenersOf(plan: SetupPlan, { bind }: Addresses, suffix: string): [string, DctObject][] {
  return [...(plan.udp ? ['udp'] : []), 'tcp', 'http'].map((kind) => [
    `hdl_${kind}${suffix}`,
    {
      bind_address: bind,
      bind_port: String(kind === 'http' ? plan.httpPort : plan.port),
      log_accesses: yesOrNo(plan.logAccesses),
    },
  ]);
}

function serviceKeysOf(plan: SetupPlan): DctObject {
  const admin = formatReference(adminOf(plan));
  if (plan.role === 'cache') return plan.prefix || plan.admin ? { server_admins: [admin] } : {};
  const primary = plan.role === 'primary';
  return {
    server_admins: [admin],
    server_admin_full_access: 'yes',
    ...(primary ? { replication_admins: [admin] } : { replication_authentication: `privatekey:${admin}` }),
    ...((primary || plan.independent) && { auto_homed_prefixes: [`0.NA/${plan.prefix ?? PREFIX_PLACEHOLDER}`] }),
    case_sensitive: 'no',
    max_auth_time: '60000',
    max_session_time: '86400000',
    ...(plan.independent && { allow_na_admins: 'no', allow_recursion: 'no', template_ns_override: 'yes' }),
  };
}

export function siteOf(plan: SetupPlan, serverKey: KeyObject): Site {
  const admin = plan.role !== 'cache';
  const interfaces = [
    { query: true, admin, protocol: Protocol.TCP, port: plan.port },
    ...(plan.udp ? [{ query: true, admin: false, protocol: Protocol.UDP, port: plan.port }] : []),
    { query: true, admin, protocol: Protocol.HTTP, port: plan.httpPort },
  ];
  const attributes = [
    { name: 'desc', value: plan.description },
    ...(plan.ipv6 ? [{ name: `alt_addr.${SERVER_ID}`, value: plan.ipv6.public }] : []),
  ];
  return {
    formatVersion: 1,
    protocolVersion: CURRENT_VERSION,
    serial: plan.serial,
    primary: plan.role === 'primary',
    multiPrimary: false,
    hashOption: HashOption.handle,
    hashFilter: Buffer.alloc(0),
    attributes,
    servers: [
      { serverId: SERVER_ID, address: plan.addresses.public, publicKey: encodePublicKey(serverKey), interfaces },
    ],
  };
}

export function contactDataOf({ organization, name, phone, email }: Contact): DctObject {
  return {
    org_name: organization,
    contact_email: email,
    ...(name && { contact_name: name }),
    ...(phone && { contact_phone: phone }),
  };
}
