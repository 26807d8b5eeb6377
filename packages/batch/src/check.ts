import {
  decodeAdmin,
  decodeGroup,
  decodeSite,
  type HandleValue,
  HdlError,
  hasType,
  isPublic,
  Permission,
} from '@hdl/core';
import { type AskPassphrase, decodePublicKey } from '@hdl/core/node';
import type { BatchEntry, WriteEntry } from './formats/index.ts';
import { signIn } from './sign-in.ts';

export interface Finding {
  readonly line: number;
  /** A fault will fail. A warning is for what will be carried out, but is probably not meant. */
  readonly severity: 'fault' | 'warning';
  readonly message: string;
}

export interface CheckOptions {
  /** Whether the command line gives an identity. */
  readonly hasIdentity: boolean;
  readonly askPassphrase?: AskPassphrase | undefined;
}

const BINARY_TYPES: readonly (readonly [type: string, decode: (data: Buffer) => unknown, how: string])[] = [
  ['HS_ADMIN', decodeAdmin, 'ADMIN INDEX:RIGHTS:HANDLE'],
  ['HS_VLIST', decodeGroup, 'LIST INDEX:HANDLE;'],
  ['HS_PUBKEY', decodePublicKey, 'FILE with a public key in Handle form, such as admpub.bin'],
  ['HS_SITE', decodeSite, 'FILE with a site record, such as siteinfo.json'],
];

const fault = (line: number, message: string): Finding => ({ line, severity: 'fault', message });
const warning = (line: number, message: string): Finding => ({ line, severity: 'warning', message });

/** Finds what is wrong with a batch without contacting a server. */
export class BatchChecker {
  operations = 0;
  private needsIdentity: boolean;

  constructor(private readonly options: CheckOptions) {
    this.needsIdentity = !options.hasIdentity;
  }

  async check(entries: readonly BatchEntry[]): Promise<Finding[]> {
    const findings: Finding[] = [];
    for (const entry of entries) {
      if (entry.kind === 'authenticate') {
        this.needsIdentity = false;
        const outcome = await signIn(entry, this.options.askPassphrase);
        if ('reason' in outcome) findings.push(fault(entry.line, outcome.reason));
      } else findings.push(...this.checkEntry(entry));
    }
    return findings;
  }

  private *checkEntry(entry: BatchEntry): Generator<Finding> {
    if (entry.kind === 'invalid') {
      if (entry.counted) this.operations++;
      if (entry.endsIdentity) this.needsIdentity = false;
      yield fault(entry.line, entry.reason);
    }
    if (entry.kind !== 'write' && entry.kind !== 'homing') return;
    this.operations++;
    if (this.needsIdentity) yield warning(entry.line, 'no AUTHENTICATE comes before this line, so the run needs --id');
    this.needsIdentity = false;
    if (entry.kind === 'write') yield* checkWrite(entry, this.options.hasIdentity);
  }
}

function* checkWrite({ line, request, valueLines }: WriteEntry, hasIdentity: boolean): Generator<Finding> {
  if (!/^[^/]+\//.test(request.handle)) yield warning(line, 'the handle is not of the form PREFIX/SUFFIX');
  if (!('values' in request)) return;
  // The rows of a table get their administrator from --id, which a check may be run without.
  const adminToCome = !valueLines && !hasIdentity;
  if (request.kind === 'create' && !adminToCome && !request.values.some((value) => hasType(value, 'HS_ADMIN'))) {
    yield warning(line, 'no HS_ADMIN value: only a server administrator with full access can ever change this handle');
  }
  const indexes = new Set<number>();
  for (const [position, value] of request.values.entries()) {
    const valueLine = valueLines?.[position] ?? line;
    if (value.index < 1) yield fault(valueLine, 'the index must be 1 or more');
    else if (indexes.has(value.index)) yield fault(valueLine, `index ${value.index} is used twice`);
    indexes.add(value.index);
    for (const message of doubtsAbout(value)) yield warning(valueLine, message);
  }
}

function* doubtsAbout(value: HandleValue): Generator<string> {
  if (isPublic(value) && hasType(value, 'HS_SECKEY'))
    yield 'this secret key is publicly readable: use permissions 1100';
  if (value.permissions & Permission.publicWrite) {
    yield 'this value is publicly writable, so anyone can change it: end the permissions with 0';
  }
  if (/[DR]SA_PRIV|PRIVATE KEY-----/.test(value.data.toString('latin1', 0, 64))) yield 'this data is a private key';
  for (const [type, decode, how] of BINARY_TYPES) {
    if (hasType(value, type) && !decodes(decode, value.data)) yield `this is not ${type} data: use ${how}`;
  }
}

function decodes(decode: (data: Buffer) => unknown, data: Buffer): boolean {
  try {
    decode(data);
    return true;
  } catch (error) {
    if (error instanceof HdlError) return false;
    throw error;
  }
}
