// Whether the keys in the directory are the ones that their identities hold.
import type { KeyObject } from 'node:crypto';
import { decodeGroup, formatReference, type HandleValue, hasType, tryDecode, type ValueReference } from '@hdl/core';
import { decodePublicKey, sameKey } from '@hdl/core/node';
import { KEY_PAIRS, type KeyFiles, peekAtKey, type ServerDirectory } from '@hdl/directory';
import { type Check, fail, failureOf, pass, warning } from '../report.ts';

const MOST_LOOK_UPS = 100;

/** Gives no values for a handle that does not exist, and throws if it cannot tell. */
export type LookUp = (handle: string) => Promise<readonly HandleValue[]>;

/** The key that this identity, or a member of this group, holds, if it is the given one. */
export async function findHolder(
  entries: readonly ValueReference[],
  key: KeyObject,
  lookUp: LookUp,
): Promise<ValueReference | undefined> {
  const queue = [...entries];
  for (let n = 0, entry = queue[0]; entry && n < MOST_LOOK_UPS; entry = queue[++n]) {
    const { handle, index } = entry;
    for (const value of (await lookUp(handle)).filter((each) => index === 0 || each.index === index)) {
      const held = hasType(value, 'HS_PUBKEY') ? tryDecode(decodePublicKey, value.data) : undefined;
      if (held && sameKey(held, key)) return { handle, index: value.index };
      if (hasType(value, 'HS_VLIST')) queue.push(...(tryDecode(decodeGroup, value.data) ?? []));
    }
  }
  return undefined;
}

export async function checkIdentities(directory: ServerDirectory, lookUp: LookUp): Promise<Check[]> {
  const { path, type, settings, replication } = directory;
  const puller = replication.pull?.identity;
  const noAdmin = type === 'server' && settings.server_admins.length === 0;
  return [
    ...(noAdmin ? [warning('The server has no administrator.', 'Add one to "server_admins".')] : []),
    ...(await checkKeyPair(path, KEY_PAIRS.admin, settings.server_admins, lookUp)),
    ...(puller?.handle && !puller.bySecret ? await checkKeyPair(path, KEY_PAIRS.replication, [puller], lookUp) : []),
  ];
}

async function checkKeyPair(
  path: string,
  files: KeyFiles,
  identities: readonly ValueReference[],
  lookUp: LookUp,
): Promise<Check[]> {
  const names = identities.map(formatReference).join(' or ');
  try {
    const found = identities.length > 0 && (await peekAtKey(path, files));
    if (!found) return [];
    const holder = await findHolder(identities, found.key, lookUp);
    if (holder) return [pass(`The key in ${found.file} is the one at ${formatReference(holder)}.`)];
    const held: HandleValue[] = [];
    for (const { handle, index } of identities) {
      held.push(...(await lookUp(handle)).filter((value) => index === 0 || value.index === index));
    }
    const fix = `Check the handle and index, use the right key file, or store ${files.public} there as HS_PUBKEY.`;
    if (held.some((value) => hasType(value, 'HS_PUBKEY'))) {
      return [fail(`The key in ${found.file} does not match the one at ${names}.`, fix)];
    }
    // A secret key, which cannot be seen from here, may be in use instead.
    return [warning(`There is no public key at ${names}, so ${files.private} cannot sign in.`, fix)];
  } catch (error) {
    const { finding, fix } = failureOf(error);
    return [warning(`${files.private} was not compared with ${names}. ${finding}`, fix)];
  }
}
