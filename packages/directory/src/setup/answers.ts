// What makes a good answer to each of set-up's questions.
import { lookup } from 'node:dns/promises';
import { isIP, SocketAddress } from 'node:net';
import { decodeAddress, encodeAddress, setting, toBarePrefix, UsageError } from '@hdl/core';
import type { Rotation } from './plan.ts';

const ROTATIONS: readonly Rotation[] = ['Never', 'Monthly', 'Weekly', 'Daily'];

/** For ports and serial numbers. */
export function parseShortNumber(answer: string): number {
  if (/^\d+$/.test(answer) && Number(answer) >= 1 && Number(answer) <= 0xffff) return Number(answer);
  throw new UsageError(`"${answer}" is not a number from 1 to 65535.`);
}

export function parsePrefix(answer: string): string {
  const prefix = toBarePrefix(answer);
  if (/^[^\s/:@\p{Cc}]{1,200}$/u.test(prefix) && !setting.placeholderIn(prefix)) return prefix;
  throw new UsageError(`"${answer}" is not a prefix such as 12345 or 20.500.12345.`);
}

/** A host name is looked up, since a site record holds addresses only. Without a `family`, IPv4 is preferred. */
export async function parseAddress(answer: string, family?: 4 | 6): Promise<string> {
  const host = answer.replace(/^\[(.*)\]$/, '$1');
  const isName = !isIP(host) && /^[\w.-]*[a-z][\w.-]*$/i.test(host);
  const found = isName ? await lookup(host, { all: true }).catch(() => []) : [{ address: host, family: isIP(host) }];
  const match = (family ? [family] : [4, 6]).flatMap((wanted) => found.filter((each) => each.family === wanted))[0];
  if (!match) {
    throw new UsageError(`"${answer}" is not an IP${family ? `v${family}` : ''} address, or a host name that has one.`);
  }
  return new SocketAddress({ address: match.address, family: match.family === 6 ? 'ipv6' : 'ipv4' }).address;
}

/** The IPv6 address of a dual-stack server is kept as text, but any other must survive the site record's binary form. */
export async function parsePublicAddress(answer: string, family?: 4 | 6): Promise<string> {
  const address = await parseAddress(answer, family);
  if (family === 6 || decodeAddress(encodeAddress(address)) === address) return address;
  throw new UsageError(`A site record cannot tell ${address} from an IPv4 address. Use another, or dual-stack.`);
}

export function parseRotation(answer: string): Rotation {
  const rotation = ROTATIONS.find((name) => [name, name.charAt(0)].some((form) => equalInAnyCase(form, answer)));
  if (!rotation) throw new UsageError('Answer N (never), M (monthly), W (weekly) or D (daily).');
  return rotation;
}

function equalInAnyCase(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}

export function parseRequired(answer: string): string {
  if (!answer) throw new UsageError('An answer is needed.');
  return answer;
}

export function parsePhone(answer: string): string {
  if (!/^\+?[\d\s-]*(\([\d\s-]+\))?[\d\s-]*$/.test(answer)) {
    throw new UsageError(`"${answer}" is not a telephone number such as +1 (555) 010-0100.`);
  }
  return answer.replace(/[\s()-]+/g, '-').replace(/^(\+?)-|-$/g, '$1');
}

export function parseEmail(answer: string): string {
  if (!/^[^@\s]+@[^@\s]+\.[^@\s]+$/.test(answer)) throw new UsageError(`"${answer}" is not an email address.`);
  return answer;
}
