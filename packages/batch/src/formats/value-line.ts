import {
  decodeSiteFile,
  encodeAdmin,
  encodeGroup,
  encodeSite,
  type HandleValue,
  hasType,
  inSource,
  isTextFile,
  MalformedError,
  parseJson,
  valueFromJson,
} from '@hdl/core';
import { parseAdmin, parseInt32, parseMembers, trim } from './fields.ts';

/** Gives the bytes for a FILE value, or throws an `HdlError`. */
export type FileReader = (path: string) => Buffer;

// Without `(?!\t)`, each tab of a long indent would be tried as the start of the first field.
const FIELDS = /^[ \t]*(?!\t)([^ ]+) +([^ ]+) +([^ ]+) +([^ ]+) +([^ ]+)( .*)?$/s;
const NO_REFERENCES: HandleValue['references'] = [];

export function looksLikeValueLine(text: string): boolean {
  return /^\s*(\{|[+-]?\d+\s+\S+\s+\S+\s+\S)/.test(text);
}

/** The manual prints some data on the next line. After UTF8 that would be a guess, since text may be empty. */
export function lacksItsData(text: string): boolean {
  return /^[ \t]*(?!\t)(?:[^ ]+ +){4}(?:ADMIN|FILE|LIST)[ \t]*$/i.test(text);
}

/** `INDEX TYPE TTL PERMISSIONS FORM DATA`, or a value in the JSON of the REST API. */
export function parseValueLine(text: string, readFile: FileReader): HandleValue {
  if (text.trimStart().startsWith('{')) {
    return inSource('error in handle value line', () => valueFromJson(parseJson(text)));
  }
  const fields = FIELDS.exec(text);
  if (!fields) {
    const separators = text.includes('\t') ? ', separated by spaces and not tabs' : '';
    throw new MalformedError(`error in handle value line: expected INDEX TYPE TTL PERMISSIONS FORM DATA${separators}`);
  }
  const [, index = '', type = '', ttl = '', permissions = '', form = '', data] = fields;
  return {
    index: parseInt32(index, 'error in handle value index string'),
    type,
    ttlType: 0,
    ttl: parseInt32(ttl, 'error in handle value ttl string') >>> 0,
    permissions: parsePermissions(permissions),
    data: parseData(type, form, data, readFile),
    timestamp: 0,
    references: NO_REFERENCES,
  };
}

function parsePermissions(digits: string): number {
  if (/^[01]{4}$/.test(digits)) return Number.parseInt(digits, 2);
  throw new MalformedError('error in handle value permission string: expected 4 digits, each 0 or 1, such as 1110');
}

function parseData(type: string, form: string, data: string | undefined, readFile: FileReader): Buffer {
  const text = trim(data ?? '');
  switch (form.toUpperCase()) {
    case 'UTF8':
      if (data === undefined) throw new MalformedError('error in handle value line: the text must follow UTF8');
      return Buffer.from(text);
    case 'ADMIN':
      return encodeAdmin(parseAdmin(text));
    case 'LIST':
      return encodeGroup(parseMembers(text));
    case 'FILE':
      if (text === '') throw new MalformedError('error in handle value line: the path must follow FILE');
      return inSource(`error public key file: ${text}`, () => dataOfFile(type, readFile(text)));
    default: {
      // Where FORM was left out, this word is the data, which may be a secret.
      const found = hasType({ type }, 'HS_SECKEY') ? '' : ` '${form.slice(0, 40)}':`;
      throw new MalformedError(`error in handle data type string:${found} expected UTF8, ADMIN, LIST or FILE`);
    }
  }
}

function dataOfFile(type: string, file: Buffer): Buffer {
  return hasType({ type }, 'HS_SITE') && isTextFile(file) ? encodeSite(decodeSiteFile(file)) : file;
}
