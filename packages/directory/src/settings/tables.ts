// Every key of config.dct, by block. The warnings about keys and docs/configuration.md both come from here.

import { NETWORK_KEYS } from '@hdl/client/settings';
import { type KeyTable, setting } from '@hdl/core';
import { STORAGE_KEYS } from '@hdl/storage/settings';
import { SERVER_ID_KEY } from '../site-record.ts';
import { EXTENSIONS_BLOCK } from './extensions.ts';
import { HTTP_BLOCK } from './http.ts';
import { INTERFACE_KEYS, NAMED_LISTENER } from './listeners.ts';
import { LOG_BLOCK } from './logs.ts';
import { REPLICATION_KEYS } from './replication.ts';
import { SERVICE_KEYS } from './service.ts';

const SERVER_TABLE: KeyTable = {
  title: 'server_config and cache_config',
  place: 'in "server_config"',
  keys: { ...SERVER_ID_KEY, ...SERVICE_KEYS, ...STORAGE_KEYS, ...REPLICATION_KEYS, ...EXTENSIONS_BLOCK, ...HTTP_BLOCK },
};

export const SERVER_TYPE_KEY = {
  server_type: setting.choice(['server', 'cache'], '`server`, or `cache` for one that stores no handles.'),
};
export const SERVER_BLOCK = setting.block('The block of the chosen type.', SERVER_TABLE, 'required');

export const TOP_TABLE: KeyTable = {
  title: 'The top level',
  place: 'at the top level',
  keys: {
    ...SERVER_TYPE_KEY,
    ...setting.each(['server_config', 'cache_config'], SERVER_BLOCK),
    interfaces: INTERFACE_KEYS.interfaces,
    ...setting.each(['hdl_udp_config', 'hdl_tcp_config', 'hdl_http_config'], NAMED_LISTENER),
    servlet_container_config: INTERFACE_KEYS.servlet_container_config,
    ...LOG_BLOCK,
    ...NETWORK_KEYS,
    ...setting.each(
      ['auto_update_root_info', 'preferred_global_service_handle'],
      setting.unsupported('As in Handle.Net, a server takes it from `~/.handle/config.dct`, not from this level.'),
    ),
    ...setting.each(['dns_config', 'dns_udp_config', 'dns_tcp_config'], setting.ignored('hdl has no DNS gateway.')),
  },
};

/** Each table once, outer before inner. */
export function allTables(outer: KeyTable = TOP_TABLE): KeyTable[] {
  return [...new Set([outer, ...Object.values(outer.keys).flatMap(({ inner }) => (inner ? allTables(inner) : []))])];
}
