import {
  asArray,
  asInteger,
  asObject,
  asText,
  base64Json,
  dataToJson,
  Flag,
  formatTime,
  type HandleValue,
  type HomeRequest,
  MAX_INDEX,
  parseReference,
  type RecordWrite,
  type Reply,
  resolveRequest,
  type Site,
  toPrefixHandle,
  UsageError,
  valueFromJson,
  valueToJson,
} from '@hdl/core';
import { type Credentials, decodeKeyFile } from '@hdl/core/node';
import { withAdmin } from './admin-value.ts';
import { defaultConfigDir } from './config/directory.ts';
import { homeOnSite, loadSite } from './direct.ts';
import { expectReply, expectValues } from './errors.ts';
import { DEFAULT_FLAGS } from './exchange/call.ts';
import { reportErrors } from './handle-error.ts';
import type {
  CallOptions,
  Client,
  ClientOptions,
  Identity,
  NewValue,
  ResolveOptions,
  Value,
  WriteOptions,
} from './library-types.ts';
import { createResolver } from './resolver.ts';
import type { Resolver, SendOptions } from './resolver-types.ts';

const OPTION_NAMES: readonly string[] = ['site', 'configDir', 'identity', 'session', 'encrypt', 'certify', 'onWarning'];
const LONE_SURROGATE = /\p{Surrogate}/u;

export async function openClient(options: ClientOptions): Promise<Client> {
  checkOptions(options);
  const credentials = options.identity && (await credentialsOf(options.identity));
  const site = options.site === undefined ? undefined : await loadSite(options.site);
  const resolver = createResolver({
    configDir: options.configDir ?? (site && defaultConfigDir()),
    sites: site && [site],
    warn: options.onWarning,
  });
  const flags = DEFAULT_FLAGS | (options.encrypt ? Flag.encrypt : 0) | (options.certify ? Flag.certify : 0);
  const calls = new Calls(resolver, site, { credentials, flags, session: options.session });
  return {
    resolve: (...args) => calls.resolve(...args).catch(reportErrors),
    create: (...args) => calls.create(...args).catch(reportErrors),
    mint: (...args) => calls.mint(...args).catch(reportErrors),
    add: (...args) => calls.change('addValues', ...args).catch(reportErrors),
    modify: (...args) => calls.change('modifyValues', ...args).catch(reportErrors),
    remove: (...args) => calls.remove(...args).catch(reportErrors),
    delete: (...args) => calls.delete(...args).catch(reportErrors),
    list: (...args) => calls.list(...args),
    home: (...args) => calls.home('home', ...args).catch(reportErrors),
    unhome: (...args) => calls.home('unhome', ...args).catch(reportErrors),
    close: () => resolver.close(),
  };
}

/** A slip here would otherwise mean the public root in place of a private site, or no encryption. */
function checkOptions(options: ClientOptions): void {
  if (typeof options !== 'object' || options === null) {
    throw new UsageError("The options must be an object, like { site: './svr_1' }.");
  }
  const unknown = Object.keys(options).find((name) => !OPTION_NAMES.includes(name));
  if (unknown) throw new UsageError(`There is no option "${unknown}". The options are ${OPTION_NAMES.join(', ')}.`);
  if (options.encrypt && options.session === false) throw new UsageError('Encryption needs a session.');
}

/** Turns the library's arguments, which no compiler may have checked, into requests. */
class Calls {
  private readonly resolver: Resolver;
  private readonly site: Site | undefined;
  private readonly defaults: SendOptions & { readonly flags: number };

  constructor(resolver: Resolver, site: Site | undefined, defaults: Calls['defaults']) {
    this.resolver = resolver;
    this.site = site;
    this.defaults = defaults;
  }

  async resolve(handle: string, options: ResolveOptions = {}): Promise<Value[]> {
    const { authoritative, publicOnly = true } = options;
    const types = asArray(options.types ?? [], '"types"').map((type) => asText(type, 'A type'));
    const sending = this.sending(options, authoritative ? Flag.authoritative : 0);
    const reply = await this.resolver.send(
      resolveRequest(nameOf(handle), { types, indexes: indexesOf(options.indexes ?? []) }),
      publicOnly ? sending : { ...sending, flags: sending.flags & ~Flag.publicOnly },
    );
    return expectValues(reply).map(toValue);
  }

  async create(handle: string, values: readonly NewValue[], options: WriteOptions = {}): Promise<void> {
    await this.write(this.creation(nameOf(handle), values), options);
  }

  async mint(start: string, values: readonly NewValue[], options: CallOptions = {}): Promise<string> {
    const request = this.creation(nameOf(start).includes('/') ? start : `${start}/`, values);
    return expectReply(await this.resolver.send(request, this.sending(options, Flag.mintNewSuffix)), 'created').handle;
  }

  async change(
    kind: 'addValues' | 'modifyValues',
    handle: string,
    values: readonly NewValue[],
    options: WriteOptions = {},
  ): Promise<void> {
    await this.write({ kind, handle: nameOf(handle), values: fromValues(values) }, options);
  }

  async remove(handle: string, indexes: readonly number[], options: CallOptions = {}): Promise<void> {
    await this.write({ kind: 'removeValues', handle: nameOf(handle), indexes: indexesOf(indexes) }, options);
  }

  async delete(handle: string, options: CallOptions = {}): Promise<void> {
    await this.write({ kind: 'delete', handle: nameOf(handle) }, options);
  }

  async *list(prefix: string, options: CallOptions = {}): AsyncGenerator<string> {
    try {
      yield* this.resolver.list({ kind: 'listHandles', handle: toPrefixHandle(nameOf(prefix)) }, this.sending(options));
    } catch (error) {
      reportErrors(error);
    }
  }

  async home(kind: HomeRequest['kind'], prefix: string, options: CallOptions = {}): Promise<void> {
    if (!this.site) throw new UsageError(`To ${kind} a prefix, the client needs the option "site".`);
    await homeOnSite(this.resolver, this.site, { kind, handle: toPrefixHandle(nameOf(prefix)) }, this.sending(options));
  }

  private creation(handle: string, values: readonly NewValue[]): RecordWrite {
    return { kind: 'create', handle, values: withAdmin(fromValues(values), this.defaults.credentials) };
  }

  private async write(request: RecordWrite, options: WriteOptions): Promise<Reply> {
    const reply = await this.resolver.send(request, this.sending(options, options.overwrite ? Flag.overwrite : 0));
    return expectReply(reply, 'done', 'created');
  }

  private sending({ signal }: CallOptions, flags = 0): Calls['defaults'] {
    return { ...this.defaults, flags: this.defaults.flags | flags, signal };
  }
}

async function credentialsOf(identity: Identity): Promise<Credentials> {
  const reference = parseReference(asText(identity.id, 'The "id" of an identity'));
  if ('secret' in identity && identity.secret) return { ...reference, secret: Buffer.from(identity.secret) };
  if (!('key' in identity && identity.key)) throw new UsageError('An identity needs a "key" or a "secret".');
  if (typeof identity.key === 'string' && !/\{|-----/.test(identity.key)) {
    throw new UsageError('The "key" of an identity is the content of its key file, not the path.');
  }
  const key = await decodeKeyFile(Buffer.from(identity.key), async () => {
    if (identity.passphrase === undefined)
      throw new UsageError('The key is encrypted, so the identity needs a "passphrase".');
    return Buffer.from(identity.passphrase);
  });
  if (key.type !== 'private') throw new UsageError('The "key" of an identity must be its private key.');
  return { ...reference, key };
}

function nameOf(name: unknown): string {
  if (typeof name !== 'string' || name === '')
    throw new UsageError('A handle or prefix must be a string that is not empty.');
  // UTF-8 cannot hold it, so another handle than the one named would be written.
  if (LONE_SURROGATE.test(name)) throw new UsageError(`${JSON.stringify(name)} holds half of a surrogate pair.`);
  return name;
}

function indexesOf(indexes: unknown): number[] {
  return asArray(indexes, 'The indexes').map((index) => asInteger(index, 'An index', 1, MAX_INDEX));
}

function fromValues(values: unknown): HandleValue[] {
  return asArray(values, 'The values').map((item) => {
    const value = asObject(item, 'A value');
    return valueFromJson(
      value.data instanceof Uint8Array ? { ...value, data: base64Json(Buffer.from(value.data)) } : value,
    );
  });
}

function toValue(value: HandleValue): Value {
  const { ttl = value.ttl, permissions = '1110' } = valueToJson(value);
  const { index, type } = value;
  const references = value.references.map((reference) => ({ ...reference }));
  return { index, type, data: dataToJson(value), ttl, permissions, references, timestamp: formatTime(value.timestamp) };
}
