// The operations that take further lines, up to an empty one.
import {
  type HandleValue,
  type HomeRequest,
  isIPv4,
  isIPv6,
  isPrefixHandle,
  type Line,
  MalformedError,
  type ProtocolName,
} from '@hdl/core';
import type { BatchEntry, ServerAddress } from './entries.ts';
import { checkRecordSize, leastBytesOf, parseInt32, readableText, reasonOf, splitOnce, trim } from './fields.ts';
import { type FileReader, lacksItsData, looksLikeValueLine, parseValueLine } from './value-line.ts';

export type Emit = (entry: BatchEntry) => void;

export interface Block {
  /** Throws an `HdlError` for a bad line, which the caller hands to `fault`. */
  add(line: Line): void;
  fault(line: number, reason: string, endsIdentity?: boolean): void;
  close(): void;
}

export class ValuesBlock implements Block {
  private readonly values: HandleValue[] = [];
  private readonly valueLines: number[] = [];
  private bytes = 0;
  private faulty = false;
  private wrapped: Line | undefined;

  constructor(
    private readonly head: { kind: 'create' | 'addValues' | 'modifyValues'; handle: string; line: number },
    private readonly readFile: FileReader,
    private readonly emit: Emit,
  ) {}

  add(line: Line): void {
    const text = readableText(line);
    if (this.wrapped && !looksLikeValueLine(text)) this.finishWrapped(text);
    else {
      this.finishWrapped('');
      if (lacksItsData(text)) this.wrapped = line;
      else this.addValue(line.number, text);
    }
  }

  fault(line: number, reason: string, endsIdentity = false): void {
    this.emit({ kind: 'invalid', line, reason, counted: !this.faulty, endsIdentity });
    this.faulty = true;
    this.wrapped = undefined;
  }

  close(): void {
    this.finishWrapped('');
    if (this.faulty) return;
    const { kind, handle, line } = this.head;
    const { values, valueLines } = this;
    if (values.length === 0) this.fault(line, `no handle values for ${handle}`);
    else this.emit({ kind: 'write', line, request: { kind, handle, values }, valueLines });
  }

  private finishWrapped(data: string): void {
    if (!this.wrapped) return;
    const { number, text } = this.wrapped;
    this.wrapped = undefined;
    try {
      this.addValue(number, `${trim(text)} ${data}`);
    } catch (error) {
      this.fault(number, reasonOf(error));
    }
  }

  private addValue(line: number, text: string): void {
    const value = parseValueLine(text, this.readFile);
    if (this.faulty) return;
    this.bytes += leastBytesOf(value);
    checkRecordSize(this.values.length + 1, this.bytes);
    this.values.push(value);
    this.valueLines.push(line);
  }
}

/** Each prefix is an operation of its own, so a bad one does not cancel the others. */
export class HomingBlock implements Block {
  private readonly server: ServerAddress;
  private empty = true;

  constructor(
    private readonly head: { kind: HomeRequest['kind']; server: string; line: number },
    private readonly emit: Emit,
  ) {
    this.server = parseServerAddress(head.server);
  }

  add(line: Line): void {
    const handle = trim(readableText(line));
    if (!isPrefixHandle(handle))
      throw new MalformedError(`invalid NA handle name: ${handle}: it must start with 0.NA/`);
    this.empty = false;
    this.emit({ kind: 'homing', line: line.number, request: { kind: this.head.kind, handle }, server: this.server });
  }

  fault(line: number, reason: string, endsIdentity = false): void {
    this.empty = false;
    this.emit({ kind: 'invalid', line, reason, counted: true, endsIdentity });
  }

  close(): void {
    if (this.empty) this.emit({ kind: 'invalid', line: this.head.line, reason: 'no prefix follows this line' });
  }
}

function parseServerAddress(text: string): ServerAddress {
  const [, v6 = '', v4 = '', portText, protocolText = ''] = /^(?:\[(.*)\]|([^:]*)):(\d+):(.*)$/s.exec(text) ?? [];
  const port = Number(portText);
  if (!(isIPv4(v4) || isIPv6(v6)) || port < 1 || port > 65535) {
    throw new MalformedError(
      'invalid address:port:protocol specification. Write an IP address and no host name, like 192.0.2.7:2641:TCP',
    );
  }
  const protocol = protocolText.toUpperCase();
  if (!/^(TCP|UDP|HTTP)$/.test(protocol))
    throw new MalformedError('error in protocol string: expected TCP, UDP or HTTP');
  return { address: v4 || v6, port, protocol: protocol as ProtocolName };
}

/** Sessions always use Diffie-Hellman, so the lines that name exchange keys have no effect. */
const EXCHANGE_KEY_FIELDS = ['PUBEXNGKEYFILE', 'PUBEXNGKEYREF', 'PRIVEXNGKEYFILE', 'PASSPHRASE'];

export class SessionBlock implements Block {
  private useSession: boolean | undefined;
  private options = '';
  private faulty = false;

  constructor(
    private readonly line: number,
    private readonly emit: Emit,
  ) {}

  add(line: Line): void {
    const [field, value = ''] = splitOnce(readableText(line), ':');
    const name = field.toUpperCase();
    if (name === 'USESESSION') this.useSession = parseInt32(value, 'error in USESESSION') > 0;
    else if (name === 'TIMEOUT') parseInt32(value, 'error in TIMEOUT');
    else if (name === 'OPTIONS') {
      if (!/^[01]{1,3}$/.test(value)) throw new MalformedError('error in OPTIONS: expected 3 digits, each 0 or 1');
      this.options = value;
    } else if (!EXCHANGE_KEY_FIELDS.includes(name)) {
      throw new MalformedError('error in session setup line: expected USESESSION, OPTIONS or TIMEOUT, and a colon');
    }
  }

  fault(line: number, reason: string, endsIdentity = false): void {
    this.faulty = true;
    this.emit({ kind: 'invalid', line, reason, endsIdentity });
  }

  close(): void {
    const { useSession, options, line } = this;
    if (this.faulty || useSession === undefined) return;
    const settings = {
      useSession,
      encrypt: useSession && options[0] === '1',
      certify: useSession && options[1] === '1',
    };
    this.emit({ kind: 'session', line, settings });
  }
}
