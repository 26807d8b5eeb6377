import type { KeyObject } from 'node:crypto';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { encodeSite, formatDct, formatReference, type Site, siteToJson } from '@hdl/core';
import {
  encodePrivateKeyFile,
  encodePublicKey,
  fileError,
  PRIVATE_FILE_MODE,
  readSmallFile,
  writeFileAtomically,
} from '@hdl/core/node';
import { FileName } from '../file-names.ts';
import { generateRsaKey, KEY_PAIRS, type KeyFiles } from '../keys.ts';
import { adminOf, configOf, contactDataOf, siteOf } from './contents.ts';
import type { KeyPlan, Role, SetupPlan } from './plan.ts';
import { seedStore } from './seed.ts';

export function identityKeyFiles(role: Role): KeyFiles {
  return role === 'mirror' ? KEY_PAIRS.replication : KEY_PAIRS.admin;
}

/** Writes every file of a server directory. A key or config.dct that is replaced is kept as NAME.before_setup. */
export async function writeServerDirectory(path: string, plan: SetupPlan): Promise<void> {
  try {
    mkdirSync(path, { recursive: true });
  } catch (cause) {
    throw fileError('write', path, cause);
  }
  const [serverKey, identityKey] = await Promise.all([
    provideKey(path, KEY_PAIRS.server, plan.serverKey),
    plan.identityKey && provideKey(path, identityKeyFiles(plan.role), plan.identityKey),
  ]);
  // A certificate without a key file of its own is for the server key that has just been replaced.
  if (plan.serverKey.action !== 'keep' && !existsSync(join(path, FileName.certificateKey))) {
    setAside(join(path, FileName.certificate));
  }
  const site = siteOf(plan, serverKey);
  writeSite(path, site, plan.role);
  if (plan.source) writeReplicationSource(path, plan.source);
  writeFileAtomically(join(path, FileName.contact), formatDct(contactDataOf(plan.contact)));
  writeFileAtomically(join(path, FileName.bundle), await bundleOf(plan, site, identityKey));

  const configFile = join(path, FileName.config);
  setAside(`${configFile}.safe`);
  replaceFile(configFile, Buffer.from(formatDct(configOf(plan))));
  if (plan.independent && plan.role === 'primary' && plan.identityKey && identityKey) {
    await seedStore(path, adminOf(plan), identityKey, plan.identityKey.action);
  }
}

async function provideKey(path: string, files: KeyFiles, plan: KeyPlan): Promise<KeyObject> {
  const key = plan.action === 'keep' ? plan.publicKey : (plan.key ?? (await generateRsaKey()));
  if (plan.action !== 'keep') {
    replaceFile(join(path, files.private), await encodePrivateKeyFile(key, plan.passphrase), PRIVATE_FILE_MODE);
  }
  replaceFile(join(path, files.public), encodePublicKey(key));
  return key;
}

function writeSite(path: string, site: Site, role: Role): void {
  replaceFile(join(path, FileName.siteJson), Buffer.from(`${JSON.stringify(siteToJson(site), null, 2)}\n`));
  const binary = join(path, FileName.siteBinary);
  // Handle.Net's caching server reads only the binary form.
  if (role === 'cache' || existsSync(binary)) replaceFile(binary, encodeSite(site));
}

function writeReplicationSource(path: string, source: Site): void {
  const changed = replaceFile(join(path, FileName.replicationSource), encodeSite(source));
  if (changed) setAside(join(path, FileName.replicationStatus));
}

async function bundleOf(plan: SetupPlan, site: Site, identityKey: KeyObject | undefined): Promise<Buffer> {
  const { zipSync } = await import('fflate');
  const identity = identityKey && {
    [plan.role === 'mirror' ? 'replid.txt' : 'repl_admin']: Buffer.from(`${formatReference(adminOf(plan))}\n`),
    [identityKeyFiles(plan.role).public]: encodePublicKey(identityKey),
  };
  const contact = Buffer.from(formatDct(contactDataOf(plan.contact)));
  return Buffer.from(zipSync({ ...identity, [FileName.siteBinary]: encodeSite(site), [FileName.contact]: contact }));
}

/** Says whether the content changed. */
function replaceFile(file: string, content: Buffer, mode?: number): boolean {
  if (existsSync(file)) {
    if (readSmallFile(file).equals(content)) return false;
    keepCopy(file);
  }
  writeFileAtomically(file, content, mode);
  return true;
}

function setAside(file: string): void {
  if (!existsSync(file)) return;
  keepCopy(file);
  rmSync(file);
}

function keepCopy(file: string): void {
  let copy = `${file}.before_setup`;
  for (let n = 2; existsSync(copy); n++) copy = `${file}.before_setup.${n}`;
  writeFileAtomically(copy, readSmallFile(file), PRIVATE_FILE_MODE);
}
