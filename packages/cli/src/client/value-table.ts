import {
  dataToJson,
  decodeAdmin,
  formatReference,
  formatTime,
  type HandleValue,
  nameRights,
  plainDataFromJson,
  type SiteJson,
  tryDecode,
} from '@hdl/core';
import { decodePublicKey } from '@hdl/core/node';
import { describeKey } from '@hdl/keyutil';
import { table } from '../terminal/output.ts';

/** What the other columns and the borders take. */
const OTHER_COLUMNS = 42;
const NARROWEST_DATA = 30;

/** The values of a handle for a person to read, with administrators, groups, sites and keys spelled out. */
export function valueTable(values: readonly HandleValue[], columns: number): string {
  const longestType = Math.max(0, ...values.map(({ type }) => type.length));
  const width = Math.max(NARROWEST_DATA, columns - OTHER_COLUMNS - longestType);
  return table(
    ['Index', 'Type', 'Access', 'TTL', 'Data'],
    values.map((value) => [
      value.index,
      value.type,
      [...'rwrw'].map((letter, n) => (value.permissions & (8 >> n) ? letter : '-')).join(''),
      value.ttlType === 0 ? value.ttl : `until\n${formatTime(value.ttl).replace('T', '\n')}`,
      describeData(value)
        .flatMap((line) => wrap(line, width))
        .join('\n'),
    ]),
  );
}

function wrap(line: string, width: number): string[] {
  return line.match(new RegExp(`.{1,${width}}(?: |$)|.{1,${width}}`, 'gsu'))?.map((piece) => piece.trimEnd()) ?? [''];
}

function describeData(value: HandleValue): string[] {
  const data = dataToJson(value);
  switch (data.format) {
    case 'string':
      return data.value.split(/\r?\n/);
    case 'base64':
      return [`${value.data.length} bytes: ${value.data.toString('hex').toUpperCase()}`];
    case 'admin':
      return [
        formatReference(data.value),
        `may ${nameRights(decodeAdmin(value.data).rights).join(', ') || 'do nothing'}`,
      ];
    case 'vlist':
      return data.value.map(formatReference);
    case 'key':
      return keyLines(value.data);
    case 'site':
      return describeSite(data.value);
  }
}

function keyLines(data: Buffer): [kind: string, ...fingerprint: string[]] {
  const key = tryDecode(decodePublicKey, data);
  if (!key) return ['no usable key'];
  const { algorithm, bits, fingerprint } = describeKey(key);
  return [`${algorithm} public key, ${bits} bits`, fingerprint];
}

function describeSite(site: SiteJson): string[] {
  const primary = site.multiPrimary ? 'One of several primary sites' : 'Primary site';
  return [
    `${site.primarySite ? primary : 'Mirror site'}, serial ${site.serialNumber}, protocol ${site.protocolVersion}`,
    ...site.attributes.map(({ name, value }) => `${name}: ${value}`),
    ...site.servers.flatMap(({ serverId, address, publicKey, interfaces }) => [
      `Server ${serverId} at ${address}, ${keyLines(plainDataFromJson(publicKey))[0]}`,
      ...interfaces.map(({ protocol, port, query, admin }) => {
        const services = [query && 'query', admin && 'admin'].filter(Boolean).join(', ');
        return `  ${protocol} ${port}: ${services || 'out of service'}`;
      }),
    ]),
  ];
}
