// Records and users on a running server, made through its REST API.
import { randomBytes } from 'node:crypto';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { request, signIn } from './http.ts';
import { runningServer } from './servers.ts';

export const outcome = (reply) => [reply.status, reply.json?.responseCode];
export const basic = (user, password) =>
  `Basic ${Buffer.from(`${encodeURIComponent(user)}:${password}`).toString('base64')}`;

export async function restServer(options?) {
  const server = await runningServer(options);
  return { ...server, ...(await restHelpers(server)) };
}

export async function restHelpers({ httpPort, admin, prefix, dir }) {
  const root = await signIn(httpPort, admin);
  const freshHandle = (stem = 'h') => `${prefix}/${stem}-${randomBytes(4).toString('hex')}`;
  const anonymous = (method, path, options = {}) => request(httpPort, method, path, { secure: true, ...options });

  async function put(handle, values, as = root) {
    const reply = await as('PUT', `/api/handles/${encodeURIComponent(handle)}`, { body: values });
    if (reply.status >= 300) throw new Error(`Could not write ${handle}: ${reply.text}`);
    return handle;
  }

  async function makeUser(handle = freshHandle('user')) {
    const secret = randomBytes(8).toString('hex');
    await put(handle, [{ index: 300, type: 'HS_SECKEY', data: secret }]);
    const id = `300:${handle}`;
    const secretFile = join(dir, `${secret}.txt`);
    writeFileSync(secretFile, secret);
    const send = (method, path, options = {}) =>
      anonymous(method, path, { ...options, headers: { authorization: basic(id, secret), ...options.headers } });
    return { handle, index: 300, id, secret, send, flags: ['--site', dir, '--id', id, '--secret-file', secretFile] };
  }

  /** The data at index 1, or undefined if there is no such handle. */
  const urlOf = async (handle) =>
    (await anonymous('GET', `/api/handles/${encodeURIComponent(handle)}?index=1`)).json.values?.[0]?.data.value;

  return { root, anonymous, freshHandle, put, makeUser, urlOf };
}
