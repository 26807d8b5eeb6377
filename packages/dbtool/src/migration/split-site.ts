// The directories that a store is split into, and the site record that they share.
import { existsSync, mkdirSync, readdirSync } from 'node:fs';
import { join, resolve } from 'node:path';
import {
  type DctObject,
  encodeSite,
  formatDct,
  HashOption,
  HdlError,
  type Site,
  siteAttribute,
  siteToJson,
  UsageError,
} from '@hdl/core';
import {
  encodePrivateKeyFile,
  encodePublicKey,
  PRIVATE_FILE_MODE,
  readDctFile,
  readSmallFile,
  writeFileAtomically,
} from '@hdl/core/node';
import { FileName, generateRsaKey, readServerDirectory, type ServerDirectory } from '@hdl/directory';

/** A part that kept these would share the source's tables. */
const STORAGE_KEYS = [
  'storage_type',
  'storage_class',
  'storage_module',
  'storage_config',
  'sql_settings',
  'db_directory',
];
const PORT_STEP = 10;
/** What the parts of a mirror need to go on pulling. */
const PULLER_FILES = [
  FileName.replicationKey,
  FileName.replicationSecret,
  FileName.replicationSource,
  FileName.replicationSourceJson,
];

/** A folder that is missing or empty is made a server like the source, with its own key and ports. */
export async function prepareParts(
  paths: readonly string[],
  source: ServerDirectory | undefined,
): Promise<ServerDirectory[]> {
  for (const [n, path] of paths.entries()) {
    if (existsSync(path) && readdirSync(path).length > 0) continue;
    if (!source) {
      throw new UsageError(`${path} is not a server directory.`, {
        remedy: `Make it one with: hdl setup-server ${path}`,
      });
    }
    await cloneDirectory(source, resolve(path), (n + 1) * PORT_STEP);
  }
  return paths.map((dir) => readServerDirectory(dir));
}

async function cloneDirectory(source: ServerDirectory, path: string, portOffset: number): Promise<void> {
  const key = await generateRsaKey();
  const config = readDctFile(join(source.path, FileName.config));
  for (const { name, port } of source.listeners) {
    Object.assign(config[`${name}_config`] ?? {}, { bind_port: String(port + portOffset) });
  }
  for (const name of [...STORAGE_KEYS, 'read_only_txn_queue']) delete (config.server_config as DctObject)[name];
  const interfaces = source.server.interfaces.map((offer) => ({ ...offer, port: offer.port + portOffset }));
  const server = { ...source.server, publicKey: encodePublicKey(key), interfaces };

  mkdirSync(path, { recursive: true });
  writeFileAtomically(join(path, FileName.serverKey), await encodePrivateKeyFile(key), PRIVATE_FILE_MODE);
  writeFileAtomically(join(path, FileName.serverPublicKey), server.publicKey);
  for (const name of PULLER_FILES.filter((name) => existsSync(join(source.path, name)))) {
    writeFileAtomically(join(path, name), readSmallFile(join(source.path, name)), PRIVATE_FILE_MODE);
  }
  writeSiteRecord(path, { ...source.site, servers: [server] });
  writeFileAtomically(join(path, FileName.config), formatDct(config));
}

/** Lists each part's own server entry, in the order given. */
export function siteOfParts(parts: readonly ServerDirectory[], model: Site): Site {
  checkPortsDiffer(parts);
  const general = model.attributes.filter(({ name }) => !/^(alt_addr|domain|path)(\.|$)/.test(name));
  const particular = parts.flatMap(({ site, server, position }, n) =>
    [
      {
        name: `alt_addr.${n + 1}`,
        value: siteAttribute(site, `alt_addr.${server.serverId}`) ?? siteAttribute(site, 'alt_addr'),
      },
      { name: `domain.${n}`, value: siteAttribute(site, `domain.${position}`) ?? siteAttribute(site, 'domain') },
      { name: `path.${n}`, value: siteAttribute(site, `path.${position}`) ?? siteAttribute(site, 'path') },
    ].flatMap(({ name, value }) => (value === undefined ? [] : { name, value })),
  );
  return {
    ...model,
    serial: (Math.max(model.serial, ...parts.map(({ site }) => site.serial)) % 0xffff) + 1,
    hashOption: HashOption.handle,
    attributes: [...general, ...particular],
    servers: parts.map(({ server }, n) => ({ ...server, serverId: n + 1 })),
  };
}

function checkPortsDiffer(parts: readonly ServerDirectory[]): void {
  const owners = new Map<string, string>();
  for (const { path, server } of parts) {
    for (const { port } of server.address === '0.0.0.0' ? [] : server.interfaces) {
      const place = `port ${port} of ${server.address}`;
      const owner = owners.get(place) ?? path;
      if (owner !== path) throw new HdlError('SAME_PORT', `${owner} and ${path} are both set up for ${place}.`);
      owners.set(place, path);
    }
  }
}

export function joinSite({ path }: ServerDirectory, site: Site, position: number): void {
  const file = join(path, FileName.config);
  const config = readDctFile(file);
  Object.assign(config.server_config ?? {}, { this_server_id: String(site.servers[position]?.serverId) });
  writeSiteRecord(path, site);
  writeFileAtomically(file, formatDct(config));
}

function writeSiteRecord(path: string, site: Site): void {
  writeFileAtomically(join(path, FileName.siteJson), `${JSON.stringify(siteToJson(site), null, 2)}\n`);
  const binary = join(path, FileName.siteBinary);
  if (existsSync(binary)) writeFileAtomically(binary, encodeSite(site));
}
