// The accounts of the reverse look-up add-on: lines of `name: password, role` in realm.properties.
import { hash } from 'node:crypto';
import { stat } from 'node:fs/promises';
import { join } from 'node:path';
import { decodeText, HdlError } from '@hdl/core';
import { equalInConstantTime, readFileAs } from '@hdl/core/node';

const FILE_NAME = 'realm.properties';
const ROLE = 'handle-search';

/** The file is read again when it changes. */
export class SearchAccounts {
  private readonly path: string;
  private readonly warn: (message: string) => void;
  private passwords: ReadonlyMap<string, string> = new Map();
  private readAt: string | undefined;

  constructor(serverDir: string, warn: (message: string) => void) {
    this.path = join(serverDir, FILE_NAME);
    this.warn = warn;
  }

  async admits(name: string, password: Buffer): Promise<boolean> {
    await this.refresh();
    const stored = this.passwords.get(name);
    if (!stored) return false;
    const [, md5] = /^MD5:(.*)/.exec(stored) ?? [];
    if (md5 !== undefined) return equalInConstantTime(Buffer.from(md5, 'hex'), hash('md5', password, 'buffer'));
    return equalInConstantTime(hash('sha256', stored, 'buffer'), hash('sha256', password, 'buffer'));
  }

  private async refresh(): Promise<void> {
    const file = await stat(this.path).catch(() => undefined);
    const state = file && `${file.ctimeMs} ${file.size}`;
    if (state === this.readAt) return;
    this.readAt = state;
    this.passwords = new Map();
    try {
      if (file) this.passwords = parseAccounts(readFileAs(this.path, decodeText), this.warn);
    } catch (error) {
      if (!(error instanceof HdlError)) throw error;
      this.warn(`No search account can sign in. ${error.message}`);
    }
  }
}

function parseAccounts(text: string, warn: (message: string) => void): Map<string, string> {
  const passwords = new Map<string, string>();
  for (const [n, line] of text.split('\n').entries()) {
    if (/^\s*([#!]|$)/.test(line)) continue;
    const skip = (reason: string): void => warn(`${FILE_NAME}, line ${n + 1} is skipped: ${reason}.`);
    const [, name = '', rest = ''] = /^\s*([^\s:=/]+)\s*[:=](.*)$/.exec(line) ?? [];
    const [password = '', ...roles] = rest.split(',').map((part) => part.trim());
    if (!password) skip(`write it like "name: password, ${ROLE}"`);
    else if (!roles.some((role) => role.toLowerCase() === ROLE)) skip(`it lacks the role ${ROLE}`);
    else if (/^(OBF|CRYPT):/.test(password)) skip('give the password as it is, or as MD5: and its hash in hex');
    else passwords.set(name, password);
  }
  return passwords;
}
