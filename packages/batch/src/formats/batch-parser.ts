import { type Line, MalformedError, type RecordWrite } from '@hdl/core';
import { type Block, HomingBlock, SessionBlock, ValuesBlock } from './blocks.ts';
import type { AuthenticateEntry, BatchEntry, EntryParser } from './entries.ts';
import { parseHandle, parseIndexAndHandle, parseInt32, readableText, reasonOf, splitOnce, trim } from './fields.ts';
import { type FileReader, looksLikeValueLine } from './value-line.ts';

const OPERATION = /^(CREATE|ADD|MODIFY|DELETE|REMOVE|HOME|UNHOME|AUTHENTICATE|SESSIONSETUP)(?:[ \t]|$)/i;
const VALUE_OPERATIONS = { CREATE: 'create', ADD: 'addValues', MODIFY: 'modifyValues' } as const;
const COUNTED_OPERATIONS = ['CREATE', 'ADD', 'MODIFY', 'DELETE', 'REMOVE'];
const BLOCK_OPERATIONS = ['CREATE', 'ADD', 'MODIFY', 'HOME', 'UNHOME', 'SESSIONSETUP'];

/** The operation that a trimmed line starts, in upper case. */
export function operationOf(text: string): string | undefined {
  return OPERATION.exec(text)?.[1]?.toUpperCase();
}

/** Reads Handle.Net's batch format. It opens no file itself, and bad input gives entries, never an exception. */
export class BatchParser implements EntryParser {
  private entries: BatchEntry[] = [];
  private block: Block | undefined;
  /** An AUTHENTICATE line that waits for its second line. */
  private authenticate: Line | undefined;
  /** What belongs to a line that was not understood: all up to an empty line, or only the value lines. */
  private skipping: 'block' | 'values' | undefined;

  constructor(private readonly readFile: FileReader) {}

  push(lines: readonly Line[]): BatchEntry[] {
    for (const line of lines) this.take(line);
    const { entries } = this;
    this.entries = [];
    return entries;
  }

  end(): BatchEntry[] {
    return this.push([{ number: 0, text: '' }]);
  }

  private readonly emit = (entry: BatchEntry): void => {
    this.entries.push(entry);
  };

  private take(line: Line): void {
    const text = trim(line.text);
    if (this.authenticate) this.finishAuthenticate(this.authenticate, line);
    else if (text === '' && !line.problem) this.closeBlock();
    else if (this.skipping === 'block') this.skip(line, text);
    else if (this.block) this.continueBlock(this.block, line, text);
    else if (this.skipping !== 'values' || !looksLikeValueLine(text)) this.startOperation(line, text);
  }

  private closeBlock(): void {
    this.block?.close();
    this.block = undefined;
    this.skipping = undefined;
  }

  private continueBlock(block: Block, line: Line, text: string): void {
    const operation = operationOf(text);
    if (operation) {
      block.fault(line.number, noEmptyLineBefore(operation), operation === 'AUTHENTICATE');
      this.skipping = 'block';
      return;
    }
    try {
      block.add(line);
    } catch (error) {
      block.fault(line.number, reasonOf(error));
    }
  }

  /** No operation is dropped without a word. */
  private skip(line: Line, text: string): void {
    const operation = operationOf(text);
    if (!operation) return;
    const endsIdentity = operation === 'AUTHENTICATE';
    this.emit({ kind: 'invalid', line: line.number, reason: noEmptyLineBefore(operation), endsIdentity });
  }

  private startOperation(line: Line, text: string): void {
    const operation = operationOf(text) ?? '';
    this.skipping = undefined;
    if (operation === 'AUTHENTICATE') {
      this.authenticate = line;
      return;
    }
    try {
      readableText(line);
      this.openOperation(operation, text.slice(operation.length), line.number);
    } catch (error) {
      const counted = COUNTED_OPERATIONS.includes(operation);
      const endsIdentity = !operation && /\b(SEC|PUB)KEY *:/i.test(text);
      this.emit({ kind: 'invalid', line: line.number, reason: reasonOf(error), counted, endsIdentity });
      this.skipping = BLOCK_OPERATIONS.includes(operation) ? 'block' : 'values';
    }
  }

  private openOperation(operation: string, rest: string, line: number): void {
    if (rest.startsWith('\t'))
      throw new MalformedError(`error in command line: put a space after ${operation}, not a tab`);
    const argument = trim(rest);
    switch (operation) {
      case 'CREATE':
      case 'ADD':
      case 'MODIFY': {
        const head = { kind: VALUE_OPERATIONS[operation], handle: parseHandle(argument), line };
        this.block = new ValuesBlock(head, this.readFile, this.emit);
        break;
      }
      case 'DELETE':
        this.emit({ kind: 'write', line, request: { kind: 'delete', handle: parseHandle(argument) } });
        break;
      case 'REMOVE':
        this.emit({ kind: 'write', line, request: parseRemoval(argument) });
        break;
      case 'HOME':
      case 'UNHOME':
        this.block = new HomingBlock(
          { kind: operation === 'HOME' ? 'home' : 'unhome', server: argument, line },
          this.emit,
        );
        break;
      case 'SESSIONSETUP':
        this.block = new SessionBlock(line, this.emit);
        break;
      default:
        // The line is not quoted: it may be a secret that has lost its AUTHENTICATE.
        throw new MalformedError(
          looksLikeValueLine(argument)
            ? 'error in command line: a value line must follow CREATE, ADD or MODIFY, with no empty line between'
            : 'error in command line: expected CREATE, ADD, MODIFY, REMOVE, DELETE, HOME, UNHOME, AUTHENTICATE or SESSIONSETUP',
        );
    }
  }

  private finishAuthenticate(first: Line, second: Line): void {
    this.authenticate = undefined;
    try {
      this.emit(parseAuthenticate(first, second));
    } catch (error) {
      const line = second.problem && !first.problem ? second.number : first.number;
      this.emit({ kind: 'invalid', line, reason: reasonOf(error), endsIdentity: true });
    }
  }
}

function noEmptyLineBefore(operation: string): string {
  return `no empty line before this ${operation}: it is skipped with the block above`;
}

function parseRemoval(argument: string): RecordWrite {
  const [list, handle] = splitOnce(argument, ':');
  if (handle === undefined) throw new MalformedError('error in remove handle line: expected REMOVE INDEX,INDEX:HANDLE');
  if (handle === '') throw new MalformedError('no handle name at remove handle line');
  const items = list.split(',').map(trim).filter(Boolean);
  if (items.length === 0) throw new MalformedError('error in indexes string: no index is given');
  const indexes = items.map((item) => parseInt32(item, 'error in indexes string'));
  return { kind: 'removeValues', handle: parseHandle(handle), indexes };
}

function parseAuthenticate(first: Line, second: Line): AuthenticateEntry {
  const [method, reference = ''] = splitOnce(trim(readableText(first)).slice('AUTHENTICATE'.length), ':');
  if (!/^(SEC|PUB)KEY$/i.test(method)) {
    throw new MalformedError('error in authentication lines: expected SECKEY:INDEX:HANDLE or PUBKEY:INDEX:HANDLE');
  }
  const identity = parseIndexAndHandle(reference, 'error in authentication');
  const text = trim(readableText(second));
  if (text === '') throw new MalformedError('error in authentication: the secret or key file must be on the next line');
  const head = { kind: 'authenticate', line: first.number, identity } as const;
  if (method.toUpperCase() === 'SECKEY') return { ...head, proof: { secret: Buffer.from(text) } };
  const [keyFile, passphrase] = splitOnce(text, '|');
  return { ...head, proof: { keyFile, passphrase: passphrase === undefined ? undefined : Buffer.from(passphrase) } };
}
