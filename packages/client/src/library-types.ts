// The public types. They import nothing, so that using them takes no other declarations.

/** One value of a handle, such as a key or a group. */
export interface Reference {
  readonly handle: string;
  readonly index: number;
}

/** A value's data, as the REST API spells it. */
export type Data =
  | { readonly format: 'string' | 'base64'; readonly value: string }
  /** `permissions` is twelve binary digits: list handles first, add handle last. */
  | { readonly format: 'admin'; readonly value: Reference & { readonly permissions: string } }
  | { readonly format: 'vlist'; readonly value: readonly Reference[] }
  /** A JSON Web Key. */
  | { readonly format: 'key'; readonly value: Readonly<Record<string, string>> }
  /** As in siteinfo.json. */
  | { readonly format: 'site'; readonly value: object };

/** A value to write. One that was read can be written back as it is. */
export interface NewValue {
  readonly index: number;
  readonly type: string;
  readonly data: string | Uint8Array | Data;
  /** Seconds, or the time of expiry in ISO 8601. The default is 86400. */
  readonly ttl?: number | string | undefined;
  /** Admin read, admin write, public read, public write. The default is `1110`, and `1100` for HS_SECKEY. */
  readonly permissions?: string | undefined;
  readonly references?: readonly Reference[] | undefined;
}

export interface Value extends NewValue {
  readonly data: Data;
  readonly ttl: number | string;
  readonly permissions: string;
  readonly references: readonly Reference[];
  /** When it was last written, in ISO 8601. */
  readonly timestamp: string;
}

/** `id` is `INDEX:HANDLE`. A `key` is the content of a private key file in Handle, PEM or JWK form. */
export type Identity =
  | { readonly id: string; readonly key: string | Uint8Array; readonly passphrase?: string | undefined }
  | { readonly id: string; readonly secret: string | Uint8Array };

export interface ClientOptions {
  /** A server directory, a site file or `HOST:PORT`. Every request goes there, and none to the root. */
  readonly site?: string | undefined;
  /** The default is `~/.handle`. */
  readonly configDir?: string | undefined;
  readonly identity?: Identity | undefined;
  /** Without a session each request is proven anew. The default is true. */
  readonly session?: boolean | undefined;
  /** Encrypt requests and replies. Look-ups of prefixes stay in clear. */
  readonly encrypt?: boolean | undefined;
  /** Accept only replies that the server has signed. */
  readonly certify?: boolean | undefined;
  /** Gets doubtful settings, and failures to refresh the root information. */
  readonly onWarning?: ((message: string) => void) | undefined;
}

export interface CallOptions {
  readonly signal?: AbortSignal | undefined;
}

export interface ResolveOptions extends CallOptions {
  /** Only values of these types or at these indexes. A type that ends in a dot selects its subtypes too. */
  readonly types?: readonly string[] | undefined;
  readonly indexes?: readonly number[] | undefined;
  /** Ask a primary server, and no cache. */
  readonly authoritative?: boolean | undefined;
  /** With false, the client's identity reads restricted values too. The default is true. */
  readonly publicOnly?: boolean | undefined;
}

export interface WriteOptions extends CallOptions {
  /** Replace what is there, in place of failing. */
  readonly overwrite?: boolean | undefined;
}

export interface Client {
  /** The values of a handle: none if the filter selects none. A handle that does not exist fails with code 100. */
  resolve(handle: string, options?: ResolveOptions): Promise<Value[]>;
  /** If no value is an HS_ADMIN, one is added that gives the client's identity every right. */
  create(handle: string, values: readonly NewValue[], options?: WriteOptions): Promise<void>;
  /** As `create`, with a suffix that the server chooses. `start` is a prefix, or the start of a handle. Gives the handle. */
  mint(start: string, values: readonly NewValue[], options?: CallOptions): Promise<string>;
  add(handle: string, values: readonly NewValue[], options?: WriteOptions): Promise<void>;
  /** Replaces the values at the same indexes. */
  modify(handle: string, values: readonly NewValue[], options?: CallOptions): Promise<void>;
  remove(handle: string, indexes: readonly number[], options?: CallOptions): Promise<void>;
  delete(handle: string, options?: CallOptions): Promise<void>;
  /** Streams the handles under a prefix. */
  list(prefix: string, options?: CallOptions): AsyncIterable<string>;
  /** Makes the client's `site` responsible for a prefix. */
  home(prefix: string, options?: CallOptions): Promise<void>;
  unhome(prefix: string, options?: CallOptions): Promise<void>;
  /** Fails the calls under way and closes the connections. An idle client does not keep a process alive. */
  close(): void;
}
