export type Schema = Readonly<Record<string, unknown>>;

export const text: Schema = { type: 'string' };
export const integer: Schema = { type: 'integer' };
export const flag: Schema = { type: 'boolean' };
export const base64: Schema = { type: 'string', contentEncoding: 'base64' };
const time: Schema = { type: 'string', format: 'date-time' };

export const named = (name: string): Schema => ({ $ref: `#/components/schemas/${name}` });
export const listOf = (items: Schema): Schema => ({ type: 'array', items });
const oneOf = (...words: string[]): Schema => ({ type: 'string', enum: words });

/** A name that ends in `?` is optional. */
export function object(fields: Readonly<Record<string, Schema>>): Schema {
  const properties = Object.entries(fields).map(([name, schema]) => [name.replace('?', ''), schema]);
  const required = Object.keys(fields).filter((name) => !name.endsWith('?'));
  return { type: 'object', properties: Object.fromEntries(properties), ...(required.length > 0 && { required }) };
}

export const reply = (fields: Readonly<Record<string, Schema>>): Schema => object({ responseCode: integer, ...fields });

const data = (format: string, value: Schema): Schema => object({ format: oneOf(format), value });
const recordAction = oneOf('create', 'update', 'delete');
const valueFields = {
  index: integer,
  type: text,
  'ttl?': { description: 'Seconds, or the time of expiry. The default is 86400.', anyOf: [integer, text] },
  'timestamp?': { ...time, description: 'Set by the server.' },
  'permissions?': {
    type: 'string',
    pattern: '^([01]{4}|\\*)$',
    description: 'Admin read, admin write, public read, public write. The default is 1110, and 1100 for HS_SECKEY.',
  },
  'references?': listOf(named('Reference')),
};

export const SCHEMAS = {
  Reference: object({ handle: text, index: integer }),
  Data: {
    description: 'A format only spells bytes, and is not stored. Replies never use `hex` or a bare string.',
    anyOf: [
      text,
      data('string', text),
      data('base64', base64),
      data('hex', text),
      data('admin', object({ handle: text, index: integer, permissions: text, 'legacyByteLength?': flag })),
      data('vlist', listOf(named('Reference'))),
      data('key', { type: 'object', description: 'A public RSA or DSA key as a JWK.' }),
      data('site', named('Site')),
    ],
  },
  Value: object({ ...valueFields, data: named('Data') }),
  Record: object({ 'handle?': text, values: listOf(named('Value')) }),
  Site: object({
    'version?': integer,
    'protocolVersion?': text,
    'serialNumber?': integer,
    'primarySite?': flag,
    'multiPrimary?': flag,
    'hashOption?': integer,
    'attributes?': listOf(object({ name: text, value: text })),
    servers: listOf(
      object({
        serverId: integer,
        address: text,
        publicKey: named('Data'),
        interfaces: listOf(object({ query: flag, admin: flag, protocol: { anyOf: [text, integer] }, port: integer })),
      }),
    ),
  }),
  Session: object({
    'sessionId?': text,
    'nonce?': base64,
    'authenticated?': flag,
    'id?': text,
    'error?': text,
    'serverAlg?': text,
    'serverSignature?': base64,
  }),
  Proof: object({
    'sessionId?': text,
    'id?': text,
    'type?': oneOf('HS_PUBKEY', 'HS_SECKEY'),
    'cnonce?': base64,
    'alg?': text,
    'signature?': base64,
    'salt?': base64,
    'iterations?': integer,
    'length?': integer,
  }),
  PastValue: object({
    ...valueFields,
    'data?': named('Data'),
    'hidden?': { ...flag, description: 'In place of a secret.' },
  }),
  Change: object({ index: integer, 'before?': named('PastValue'), 'after?': named('PastValue') }),
  Version: object({ version: integer, time, author: text, action: recordAction, changes: listOf(named('Change')) }),
  LeftOut: object({ reason: oneOf('access', 'private'), 'index?': integer, 'type?': text }),
  UndoEntry: object({
    handle: text,
    result: oneOf('undone', 'unchanged', 'changedSince', 'refused'),
    'action?': recordAction,
    'changes?': listOf(named('Change')),
    'leftOut?': listOf(named('LeftOut')),
    'restore?': text,
    'changedBy?': text,
    'changedAt?': time,
    'message?': text,
  }),
  Health: reply({
    status: oneOf('ok', 'failing'),
    checks: object({ storage: oneOf('ok', 'failing'), 'replication?': oneOf('ok', 'stale') }),
  }),
  Error: reply({ 'message?': text, 'handle?': text }),
};
