// The mistakes that show in the files alone.
import { lookup } from 'node:dns/promises';
import { existsSync, statSync } from 'node:fs';
import { isIP } from 'node:net';
import { join } from 'node:path';
import { protocolName, tryDecode } from '@hdl/core';
import { decodePublicKey, sameKey } from '@hdl/core/node';
import {
  checkServerKey,
  FileName,
  isOnThisMachine,
  KEY_PAIRS,
  type ListenerConfig,
  PROTOCOLS_OF_KIND,
  peekAtKey,
  reachOf,
  readCertificateChain,
  type ServerDirectory,
  siteFileOf,
  whyUnreachable,
} from '@hdl/directory';
import { interfacesOf } from '../probes.ts';
import { type Check, fail, failureOf, pass, warning } from '../report.ts';

const EXPIRY_NOTICE_MS = 14 * 86_400_000;

export function checkSettings({ findings }: ServerDirectory): Check[] {
  const checks = [
    ...[...new Set(findings.problems)].map((problem) => fail(problem)),
    ...[...new Set(findings.warnings)].map((remark) => warning(remark)),
  ];
  return checks.length > 0 ? checks : [pass(`${FileName.config} and the site record have no mistakes of form.`)];
}

export async function checkOwnKey(directory: ServerDirectory): Promise<Check[]> {
  const file = join(directory.path, FileName.serverKey);
  if (!existsSync(file)) return [fail(`${file} is missing.`, 'Put it back from a backup.')];
  try {
    const found = await peekAtKey(directory.path, KEY_PAIRS.server);
    if (!found)
      return [warning(`${file} was not checked: it is encrypted, and ${FileName.serverPublicKey} is missing.`)];
    checkServerKey(directory, found.key, found.file);
    return [pass(`The key in ${found.file} is the one in the site record.`)];
  } catch (error) {
    return [failureOf(error)];
  }
}

export function checkFileModes({ path }: ServerDirectory): Check[] {
  if (process.platform === 'win32') return [];
  return [...Object.values(KEY_PAIRS).map((pair) => pair.private), FileName.certificateKey]
    .map((name) => join(path, name))
    .filter((file) => (statSync(file, { throwIfNoEntry: false })?.mode ?? 0) & 0o004)
    .map((file) => warning(`Every user of this machine can read ${file}.`, `Run: chmod 600 ${file}`));
}

export function checkCertificate({ path, server }: ServerDirectory): Check[] {
  const file = join(path, FileName.certificate);
  if (!existsSync(file)) return [];
  try {
    const { leaf } = readCertificateChain(file);
    const checks: Check[] = [];
    const left = Date.parse(leaf.validTo) - Date.now();
    if (left < EXPIRY_NOTICE_MS) {
      const finding = `${file} ${left < 0 ? 'expired' : 'expires'} on ${leaf.validTo}.`;
      checks.push(warning(finding, 'Renew it, and restart the server.'));
    }
    const siteKey = tryDecode(decodePublicKey, server.publicKey);
    if (siteKey?.asymmetricKeyType !== 'rsa' || sameKey(siteKey, leaf.publicKey)) return checks;
    const finding = `${file} is not for the key in the site record`;
    const fix = `Have a certificate issued for ${FileName.serverKey}, or delete the file to get a self-signed one.`;
    return existsSync(join(path, FileName.certificateKey))
      ? [...checks, warning(`${finding}, so Handle clients refuse its HTTPS. Browsers do not mind.`, fix)]
      : [...checks, fail(`${finding}, and there is no ${FileName.certificateKey}.`, fix)];
  } catch (error) {
    return [failureOf(error)];
  }
}

export async function checkBindAddresses({ listeners }: ServerDirectory): Promise<Check[]> {
  const checks: Check[] = [];
  for (const host of new Set(listeners.flatMap(({ address }) => address ?? []))) {
    const address = (await lookup(host).catch(() => undefined))?.address;
    if (address && isOnThisMachine(address)) continue;
    const fix = `Bind to 0.0.0.0. The public address goes in ${FileName.siteJson}.`;
    checks.push(fail(`"bind_address" is ${host}, which is not an address of this machine.`, fix));
  }
  return checks;
}

export function checkPublicAddresses({ path, site, server, settings, listeners }: ServerDirectory): Check[] {
  const own = interfacesOf([site]).filter((endpoint) => endpoint.server?.serverId === server.serverId);
  const addresses = [...new Set(own.map(({ address }) => address))].filter((address) => isIP(address));
  const fix = `Put the public address there, and bind to 0.0.0.0 if it is not on this machine.`;
  const checks = addresses.flatMap((address) => {
    const reason = whyUnreachable(address);
    const finding = `${address} in ${siteFileOf(path)} ${reason}, so outside clients will not reach the server.`;
    if (reachOf(address) === 'unspecified') return [fail(finding, fix)];
    return reason && !settings.independent ? [warning(finding, fix)] : [];
  });
  const onLoopback = ({ address = '' }: ListenerConfig): boolean =>
    isIP(address) > 0 && reachOf(address) === 'loopback';
  if (listeners.every(onLoopback) && addresses.some((address) => reachOf(address) !== 'loopback')) {
    const finding = `The site record has ${addresses.join(' and ')}, but the server listens on loopback only.`;
    checks.push(warning(finding, 'Unless a proxy forwards to it, set each "bind_address" to 0.0.0.0.'));
  }
  return checks;
}

export function checkInterfacesAreServed({ path, server, listeners }: ServerDirectory): Check[] {
  return server.interfaces
    .filter(({ protocol, port }) =>
      listeners.every((listener) => listener.port !== port || !PROTOCOLS_OF_KIND[listener.kind].includes(protocol)),
    )
    .map(({ protocol, port }) =>
      warning(
        `${siteFileOf(path)} offers ${protocolName(protocol) ?? protocol} on port ${port}, which is not served.`,
        `Unless that port is forwarded, add a listener to ${FileName.config} or take the interface out of the site record.`,
      ),
    );
}
