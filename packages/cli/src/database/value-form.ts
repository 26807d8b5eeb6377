// The questions that make or change one value.
import {
  ALL_RIGHTS,
  asInteger,
  decodeAdmin,
  decodeGroup,
  decodeSiteFile,
  encodeAdmin,
  encodeGroup,
  encodeSite,
  formatReference,
  formatTime,
  type HandleValue,
  hasType,
  looksLikeText,
  MAX_INDEX,
  MalformedError,
  makeValue,
  nameRights,
  Permission,
  parseReference,
  parseTime,
  prefixOf,
  printable,
  Right,
  sortedByIndex,
  tryDecode,
  type ValueReference,
} from '@hdl/core';
import { encodePublicKey, readFileAs, readKeyFile, readSmallFile } from '@hdl/core/node';
import { valueTable } from '../client/value-table.ts';
import { askParsed, askTwice, choose, chooseSeveral } from '../terminal/questions.ts';

type Values = readonly HandleValue[];

const TYPES = [
  { type: 'URL', meaning: 'a web address', firstIndex: 1 },
  { type: 'EMAIL', meaning: 'a mail address', firstIndex: 1 },
  { type: 'HS_ADMIN', meaning: 'who may change the handle', firstIndex: 100 },
  { type: 'HS_SECKEY', meaning: 'a secret key (password)', firstIndex: 300 },
  { type: 'HS_PUBKEY', meaning: 'a public key', firstIndex: 300 },
  { type: 'HS_VLIST', meaning: 'a group of identities', firstIndex: 200 },
  { type: 'HS_SITE', meaning: 'a site record', firstIndex: 1 },
];
const PERMISSION_NAMES = ['admin read', 'admin write', 'public read', 'public write'];
const LABEL_LENGTH = 70;

function withoutSecret(value: HandleValue): HandleValue {
  return hasType(value, 'HS_SECKEY') ? { ...value, data: Buffer.from('(secret)') } : value;
}

export function labelOf(value: HandleValue): string {
  const { index, type, data } = withoutSecret(value);
  return printable(`${index} ${type} ${looksLikeText(data) ? data : ''}`.slice(0, LABEL_LENGTH));
}

export function valuesTable(values: Values): string {
  return valueTable(sortedByIndex(values).map(withoutSecret), process.stderr.columns);
}

export async function askNewValue(handle: string, others: Values): Promise<HandleValue> {
  const choices = TYPES.map(({ type, meaning }) => ({ name: `${type}: ${meaning}`, value: type }));
  const type = (await choose('Type', [...choices, { name: 'Another type', value: '' }])) || (await askType());
  let free = TYPES.find((known) => hasType({ type }, known.type))?.firstIndex ?? 1;
  while (others.some(({ index }) => index === free)) free++;
  const index = await askIndex(others, free);
  return makeValue(index, type, await askData(handle, type, undefined));
}

export async function editValue(handle: string, value: HandleValue, others: Values): Promise<HandleValue> {
  const ask = await choose<() => Promise<Partial<HandleValue>>>('Change what?', [
    { name: 'Data', value: async () => ({ data: await askData(handle, value.type, value.data) }) },
    { name: 'Data, from a file', value: async () => ({ data: await askFile('File', readSmallFile) }) },
    { name: 'Index', value: async () => ({ index: await askIndex(others, value.index) }) },
    { name: 'TTL', value: () => askTtl(value) },
    { name: 'Access', value: async () => ({ permissions: await askPermissions(value.permissions) }) },
  ]);
  return { ...value, ...(await ask()) };
}

function askType(): Promise<string> {
  return askParsed('Type', (text) => {
    if (text.trim() === '') throw new MalformedError('Name a type, such as DESC.');
    return text.trim();
  });
}

function askIndex(others: Values, fallback: number): Promise<number> {
  const parse = (text: string): number => {
    const index = asInteger(text, 'The index', 1, MAX_INDEX);
    if (others.some((other) => other.index === index)) throw new MalformedError('Another value has that index.');
    return index;
  };
  return askParsed('Index', parse, String(fallback));
}

function askTtl(value: HandleValue): Promise<Pick<HandleValue, 'ttl' | 'ttlType'>> {
  const parse = (text: string) =>
    /^\s*\d+\s*$/.test(text)
      ? { ttlType: 0, ttl: asInteger(text, 'The TTL', 0, MAX_INDEX) }
      : { ttlType: 1, ttl: parseTime(text, 'A TTL that is not a number of seconds') };
  return askParsed(
    'Seconds to keep in caches, or the time of expiry',
    parse,
    value.ttlType === 0 ? String(value.ttl) : formatTime(value.ttl),
  );
}

function askPermissions(current: number): Promise<number> {
  const bits = Object.values(Permission).map((bit, n) => ({ bit, name: PERMISSION_NAMES[n] ?? '' }));
  return askBits('Access', bits, current);
}

async function askBits(
  question: string,
  bits: readonly { bit: number; name: string }[],
  current: number,
): Promise<number> {
  const choices = bits.map(({ bit, name }) => ({ name, value: bit, checked: (current & bit) !== 0 }));
  return (await chooseSeveral(question, choices)).reduce((all, bit) => all | bit, 0);
}

function askFile(question: string, read: (path: string) => Buffer | Promise<Buffer>): Promise<Buffer> {
  return askParsed(question, (path) => read(path.trim()));
}

function askData(handle: string, type: string, current: Buffer | undefined): Promise<Buffer> {
  switch (TYPES.find((known) => hasType({ type }, known.type))?.type) {
    case 'HS_ADMIN':
      return askAdmin(handle, current);
    case 'HS_SECKEY':
      return askTwice('Secret key', '');
    case 'HS_PUBKEY':
      return askFile('Key file, such as admpub.bin', readPublicKey);
    case 'HS_SITE':
      return askFile('Site file, such as siteinfo.json', (path) => encodeSite(readFileAs(path, decodeSiteFile)));
    case 'HS_VLIST': {
      const members = current && tryDecode(decodeGroup, current)?.map(formatReference).join('; ');
      const parse = (text: string) =>
        encodeGroup(
          text
            .split(';')
            .filter((part) => part.trim())
            .map(parseIdentity),
        );
      return askParsed('Members, as INDEX:HANDLE; INDEX:HANDLE', parse, members && printable(members));
    }
    default:
      return askText(current);
  }
}

async function askText(current: Buffer | undefined): Promise<Buffer> {
  // What a prompt cannot show is not offered as the default, but an empty answer still keeps it.
  const shown = current && looksLikeText(current) ? printable(current.toString()) : undefined;
  const text = await askParsed('Data', (answer) => answer, shown);
  return current && text === (shown ?? '') ? current : Buffer.from(text);
}

async function readPublicKey(path: string): Promise<Buffer> {
  const refuse = () => Promise.reject(new MalformedError('This is an encrypted private key. Name the public one.'));
  return encodePublicKey(await readKeyFile(path, refuse));
}

function parseIdentity(text: string): ValueReference {
  if (!/^\s*\d+:.*\//.test(text)) throw new MalformedError('Write an identity like 300:12345/ADMIN.');
  return parseReference(text.trim());
}

async function askAdmin(handle: string, current: Buffer | undefined): Promise<Buffer> {
  const before = current && tryDecode(decodeAdmin, current);
  const fallback = before ? formatReference(before) : `300:${prefixOf(handle)}/ADMIN`;
  const admin = await askParsed('Administrator', parseIdentity, printable(fallback));
  const rights = Object.values(Right).map((bit) => ({ bit, name: nameRights(bit).join() }));
  return encodeAdmin({ ...admin, rights: await askBits('Rights', rights, before?.rights ?? ALL_RIGHTS) });
}
