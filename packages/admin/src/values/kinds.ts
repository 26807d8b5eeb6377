// What the type of a value means for its editor, and what a new value starts with.
import { type DataJson, DEFAULT_TTL, hasType, type SiteJson, type ValueJson, type ValueReference } from '@hdl/core';

export const COMMON_TYPES = [
  'URL',
  'EMAIL',
  'DESC',
  '10320/loc',
  'HS_ADMIN',
  'HS_VLIST',
  'HS_PUBKEY',
  'HS_SECKEY',
  'HS_SITE',
  'HS_ALIAS',
  'HS_SERV',
];
export const USUAL_PERMISSIONS = '1110';
export const SECRET_PERMISSIONS = '1100';
export const BLANK_REFERENCE: ValueReference = { index: 300, handle: '' };

const BLANK_SITE: SiteJson = {
  version: 1,
  protocolVersion: '2.11',
  serialNumber: 1,
  primarySite: true,
  multiPrimary: false,
  attributes: [],
  servers: [],
};

export const isSecret = (type: string): boolean => hasType({ type }, 'HS_SECKEY');

export function blankData(type: string, identity: ValueReference = BLANK_REFERENCE): DataJson {
  const is = (family: string): boolean => hasType({ type }, family);
  if (is('HS_ADMIN')) return { format: 'admin', value: { ...identity, permissions: '111111111111' } };
  if (is('HS_VLIST')) return { format: 'vlist', value: [BLANK_REFERENCE] };
  if (is('HS_PUBKEY')) return { format: 'key', value: {} };
  if (is('HS_SITE') || is('HS_NA_DELEGATE')) return { format: 'site', value: BLANK_SITE };
  return { format: 'string', value: '' };
}

/** The first free index from the one that is customary for the type. */
export function freeIndex(type: string, others: readonly ValueJson[]): number {
  const is = (family: string): boolean => hasType({ type }, family);
  let index = is('HS_ADMIN') ? 100 : is('HS_VLIST') ? 200 : is('HS_PUBKEY') || isSecret(type) ? 300 : 1;
  while (others.some((value) => value.index === index)) index++;
  return index;
}

export function blankValue(type: string, others: readonly ValueJson[], identity?: ValueReference): ValueJson {
  return { index: freeIndex(type, others), type, data: blankData(type, identity), ttl: DEFAULT_TTL };
}
