// The lines that scripts written for Handle.Net's tools parse.
import { type HandleValue, looksLikeText, Permission } from '../values.ts';

const CODE_NAMES: Readonly<Record<number, string>> = {
  1: 'SUCCESS',
  2: 'ERROR',
  3: 'SERVER TOO BUSY',
  4: 'PROTOCOL ERROR',
  5: 'OPERATION NOT SUPPORTED',
  6: 'RECURSION COUNT TOO HIGH',
  7: 'SERVER BACKUP/MAINTAIN',
  100: 'HANDLE NOT FOUND',
  101: 'HANDLE ALREADY EXISTS',
  102: 'INVALID HANDLE',
  200: 'VALUES NOT FOUND',
  201: 'VALUE ALREADY EXISTS',
  202: 'INVALID VALUE',
  300: 'OUT OF DATE SITE INFO',
  301: 'SERVER NOT RESPONSIBLE FOR HANDLE',
  302: 'SERVICE REFERRAL',
  303: 'PREFIX REFERRAL',
  400: 'INVALID ADMIN',
  401: 'INSUFFICIENT PERMISSIONS',
  402: 'AUTHENTICATION NEEDED',
  403: 'AUTHENTICATION FAILED',
  404: 'INVALID CREDENTIAL',
  405: 'AUTHENTICATION TIMEOUT',
  406: 'AUTHENTICATION ERROR',
  500: 'SESSION TIMEOUT',
  501: 'SESSION FAILED',
  502: 'INVALID SESSION KEY',
  503: 'REQUIRE RSA KEY FOR SESSION EXCHANGE',
  504: 'INVALID SESSION REQUEST',
  505: 'SESSION MESSAGE REJECTED',
};

/** Such as `Error(100): HANDLE NOT FOUND`. The message is the server's text: make it printable before showing it. */
export function errorLine({ code, message }: { readonly code: number; readonly message: string }): string {
  return `Error(${code}): ${CODE_NAMES[code] ?? '??'}${message ? `: ${message}` : ''}`;
}

/** Such as ` index=1 type=URL rwr- "https://example.org/"`. */
export function valueLine({ index, type, permissions, data }: HandleValue): string {
  const flags = Object.values(Permission).map((bit, n) => (permissions & bit ? 'rwrw'[n] : '-'));
  const text = looksLikeText(data) ? data.toString() : data.toString('hex').toUpperCase();
  return ` index=${index} type=${type} ${flags.join('')} "${text}"`;
}
