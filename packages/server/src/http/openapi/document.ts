import { VERSION } from '../../version.ts';
import {
  getOrPost,
  header,
  inPath,
  json,
  LINES,
  type Operation,
  PAGING,
  plainText,
  query,
  responses,
  SIGNED_IN,
} from './operations.ts';
import { base64, flag, integer, listOf, named, object, reply, SCHEMAS, type Schema, text } from './schemas.ts';

type Paths = Readonly<Record<string, Readonly<Record<string, Operation | readonly Schema[]>>>>;

const HANDLE = inPath('handle', 'The rest of the path. A slash may be sent as it is or as %2F.');
const DRY_RUN = query('dryRun?', flag, 'Check everything, and change nothing.');
const WITH_ACCESS = query(
  'withAccess?',
  flag,
  'Also bring back secrets, keys and grants that were replaced or removed.',
);
const CONDITIONS = [
  header('If-Match', 'Go ahead only if the record still has this ETag; otherwise 412.'),
  header('If-None-Match', 'With `*`, go ahead only if there is no such handle; otherwise 412.'),
];
const done = (description: string): Schema => json(description, reply({ handle: text }));
const paged = { 'page?': integer, 'pageSize?': integer };
const totalCount = { ...text, description: 'A number, over all pages.' };

const HANDLES: Paths = {
  '/api/handles/{handle}': {
    parameters: [HANDLE],
    ...getOrPost({
      operationId: 'readHandle',
      summary: 'Read the values of a handle',
      parameters: [
        query('index?', listOf(integer), 'Select these indexes.'),
        query('type?', listOf(text), 'Select these types. `URL.` also selects subtypes.'),
        query('publicOnly?', flag, 'The default is true for an anonymous caller.'),
        query('auth?', flag, 'When the handle is resolved elsewhere, ask a primary.'),
        query('pretty?', flag, 'Indent the JSON.'),
        query('callback?', text, 'JSONP. It shows public values only.'),
        header('If-None-Match', 'An ETag that the client holds.'),
      ],
      responses: responses({
        200: {
          ...json(
            'The values. With none selected, `responseCode` is 200.',
            reply({ handle: text, values: listOf(named('Value')) }),
          ),
          headers: { ETag: { description: 'Of the values shown.', schema: text } },
        },
        304: { description: 'The values still have that ETag.' },
      }),
    }),
    put: {
      operationId: 'writeHandle',
      summary: 'Create or replace a record, or with `index` some of its values',
      security: SIGNED_IN,
      parameters: [
        query('index?', listOf(text), 'The indexes in the body, or `various`.'),
        query('overwrite?', flag, 'With false, nothing is replaced. The default is true.'),
        query('mintNewSuffix?', flag, 'Append a new UUID to the name.'),
        ...CONDITIONS,
      ],
      requestBody: json('The values.', { anyOf: [listOf(named('Value')), named('Record'), named('Value')] }),
      responses: responses({ 200: done('Something was replaced.'), 201: done('All was new.') }),
    },
    delete: {
      operationId: 'deleteHandle',
      summary: 'Delete a handle, or with `index` some of its values',
      security: SIGNED_IN,
      parameters: [query('index?', listOf(integer), 'The values to remove.'), ...CONDITIONS],
      responses: responses({ 200: done('Deleted.') }),
    },
  },
  '/api/handles': getOrPost({
    operationId: 'listHandles',
    summary: 'List the handles of a prefix',
    security: SIGNED_IN,
    parameters: [query('prefix', text, '`12345` or `0.NA/12345`.'), ...PAGING],
    responses: responses({
      200: json('The names.', reply({ prefix: text, totalCount, ...paged, handles: listOf(text) })),
    }),
  }),
};

function homing(idSuffix: string, parameter: Schema): Paths[string] {
  const common = { security: SIGNED_IN, parameters: [parameter], responses: responses({ 200: done('Done.') }) };
  return {
    post: { operationId: `homePrefix${idSuffix}`, summary: 'Home a prefix', ...common },
    delete: { operationId: `unhomePrefix${idSuffix}`, summary: 'Unhome a prefix', ...common },
  };
}

const SERVER: Paths = {
  '/api/prefixes': {
    get: {
      operationId: 'listPrefixes',
      summary: 'List the homed prefixes',
      security: SIGNED_IN,
      parameters: PAGING,
      responses: responses({
        200: json('The prefix handles.', reply({ totalCount, ...paged, prefixes: listOf(text) })),
      }),
    },
    ...homing('ByParameter', query('prefix', text, '`12345` or `0.NA/12345`.')),
  },
  '/api/prefixes/{prefix}': homing('', inPath('prefix', '`12345` or `0.NA/12345`.')),
  '/api/site': getOrPost({
    operationId: 'readSite',
    summary: 'Read the site record',
    responses: responses({ 200: json('The site.', reply({ site: named('Site') })) }),
  }),
  '/api/health': {
    get: {
      operationId: 'checkHealth',
      summary: 'Check the storage and replication',
      responses: responses({
        200: json('All is well.', named('Health')),
        503: json('Something is not.', named('Health')),
      }),
    },
  },
  '/api/metrics': {
    get: {
      operationId: 'readMetrics',
      summary: 'Read the Prometheus metrics, if they are on',
      responses: responses({ 200: plainText('The metrics.') }),
    },
  },
  '/api/openapi.json': {
    get: {
      operationId: 'describeApi',
      summary: 'Read this document',
      responses: responses({ 200: json('This document.', { type: 'object' }) }),
    },
  },
};

const session = (operationId: string, summary: string): Operation => ({
  operationId,
  summary,
  responses: responses({
    200: json('The session.', named('Session')),
    401: json('The login failed.', named('Session')),
    403: { description: 'The session is unknown, or the request came over plain HTTP.' },
  }),
});
const PROOF = json('The fields of the Handle header, which wins over them.', named('Proof'));

const LOGINS: Paths = {
  '/api/sessions': {
    post: {
      operationId: 'openSession',
      summary: 'Open a session, over HTTPS',
      requestBody: PROOF,
      responses: responses({ 201: json('The new session.', named('Session')) }),
    },
  },
  '/api/sessions/this': {
    get: session('readSession', 'Ask who the caller is'),
    put: { ...session('signIn', 'Sign a session in'), requestBody: PROOF },
    post: { ...session('signInByPost', 'Sign a session in'), requestBody: PROOF },
    delete: {
      operationId: 'endSession',
      summary: 'End the session',
      responses: responses({ 204: { description: 'Ended.' } }),
    },
  },
  '/api/verifications/{identity}': getOrPost({
    operationId: 'verifySecret',
    summary: 'Check a MAC against a stored secret key',
    parameters: [
      inPath('identity', 'INDEX:HANDLE, or a handle.'),
      query('index?', integer, 'In place of the index in the path.'),
      query('nonce', base64, 'The first part of the message.'),
      query('cnonce', base64, 'The second part.'),
      query('alg', text, 'MD5, SHA1, SHA256, HMAC-SHA1, HMAC-SHA256 or PBKDF2-HMAC-SHA1.'),
      query('signature', base64, 'The MAC.'),
      query('salt?', base64, 'For PBKDF2.'),
      query('iterations?', integer, 'For PBKDF2.'),
      query('length?', integer, 'For PBKDF2: 128 to 512 bits.'),
    ],
    responses: responses({ 200: json('The verdict.', reply({ isValid: flag, handle: text })) }),
  }),
  '/api/certificate': {
    get: {
      operationId: 'vouchForCertificate',
      summary: 'Have the server key vouch for the TLS certificate',
      description:
        'It signs, with SHA-256: `hdl TLS certificate`, a zero byte, `cnonce`, and the SHA-256 of the certificate.',
      parameters: [query('cnonce', base64, 'Random bytes.')],
      responses: responses({ 200: json('The signature.', reply({ signature: base64 })) }),
    },
  },
};

const restored = reply({
  handle: text,
  restored: text,
  changes: listOf(named('Change')),
  'leftOut?': listOf(named('LeftOut')),
});

const HISTORY: Paths = {
  '/api/history/{handle}': {
    parameters: [HANDLE],
    get: {
      operationId: 'readHistory',
      summary: 'Read who changed what, newest first',
      security: SIGNED_IN,
      parameters: [
        query('below?', integer, 'Only older versions than this.'),
        query('limit?', integer, 'At most so many.'),
        LINES,
      ],
      responses: responses({ 200: json('The versions.', reply({ handle: text, versions: listOf(named('Version')) })) }),
    },
    post: {
      operationId: 'restoreVersion',
      summary: 'Bring a version back, as a new change',
      security: SIGNED_IN,
      parameters: [
        query('restore', text, 'A version number N, `before-N` or `previous`.'),
        DRY_RUN,
        WITH_ACCESS,
        ...CONDITIONS,
      ],
      responses: responses({ 200: json('What changed.', restored), 201: json('The handle exists again.', restored) }),
    },
    delete: {
      operationId: 'eraseHistory',
      summary: 'Erase the history of a handle, as a server admin',
      security: SIGNED_IN,
      responses: responses({ 200: json('How many versions were erased.', reply({ handle: text, erased: integer })) }),
    },
  },
  '/api/undo': {
    post: {
      operationId: 'undoChanges',
      summary: 'Undo what one identity changed in a span of time',
      security: SIGNED_IN,
      parameters: [
        query('author', text, 'INDEX:HANDLE; a handle, for all its keys; or the name of a tool.'),
        query('from', text, 'An ISO 8601 date or time.'),
        query('to?', text, 'Included. The default is now.'),
        query('prefix?', text, 'Only the handles of this prefix.'),
        DRY_RUN,
        WITH_ACCESS,
        LINES,
      ],
      responses: responses({
        200: json(
          'One entry for each handle.',
          reply({ author: text, from: text, to: text, dryRun: flag, handles: listOf(named('UndoEntry')) }),
        ),
      }),
    },
  },
};

function reverseLookup(operationId: string, ...first: Schema[]): Paths[string] {
  const records = { type: 'object', additionalProperties: listOf(object({ type: text, value: text })) };
  const get = {
    operationId,
    summary: "Search in the form of EUDAT's reverse look-up",
    security: [{ basic: [] }],
    parameters: [
      ...first,
      query('conditions?', { type: 'object', additionalProperties: text }, 'Every other parameter is TYPE=PATTERN.'),
      query('limit?', integer, 'The default is 1000, the most 100000.'),
      query('page?', integer, 'From 0.'),
      query('retrieverecords?', flag, 'Send the public values too.'),
    ],
    responses: responses({ 200: json('The matches.', { anyOf: [listOf(text), records] }) }),
  };
  return { get };
}

const SEARCH: Paths = {
  '/api/search': getOrPost({
    operationId: 'searchHandles',
    summary: 'Find handles by their public values',
    security: SIGNED_IN,
    parameters: [
      query('match', listOf(text), 'TYPE=PATTERN, where `*` stands for any text. All must hold.'),
      query('prefix?', text, 'Only the handles of this prefix.'),
      query('values?', flag, 'Send `records` in place of `handles`.'),
      ...PAGING,
    ],
    responses: responses({
      200: json('The matches.', reply({ ...paged, 'handles?': listOf(text), 'records?': listOf(named('Record')) })),
    }),
  }),
  '/hrls/handles': reverseLookup('reverseLookup'),
  '/hrls/handles/{prefix}': reverseLookup('reverseLookupInPrefix', inPath('prefix', 'Matched whole.')),
  '/hrls/ping': {
    get: {
      operationId: 'pingReverseLookup',
      summary: 'Check a search login',
      security: [{ basic: [] }],
      responses: responses({ 200: plainText('OK') }),
    },
  },
};

export const OPENAPI_DOCUMENT = {
  openapi: '3.1.0',
  info: {
    title: 'Handle REST API',
    version: VERSION,
    description: 'One port serves HTTP and HTTPS. Logins count only over HTTPS.',
  },
  servers: [{ url: '/' }],
  security: [{}, ...SIGNED_IN],
  paths: { ...HANDLES, ...SEARCH, ...HISTORY, ...LOGINS, ...SERVER },
  components: {
    schemas: SCHEMAS,
    securitySchemes: {
      basic: {
        type: 'http',
        scheme: 'basic',
        description: 'The user is like `300%3A12345/ADMIN`; the password is its HS_SECKEY.',
      },
      handle: { type: 'apiKey', in: 'header', name: 'Authorization', description: '`Handle sessionId="..."`' },
      certificate: {
        type: 'mutualTLS',
        description: 'It counts once `Authorization: Handle clientCert="true"` is sent.',
      },
    },
  },
};
