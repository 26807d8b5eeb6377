import { createHmac, randomBytes, sign } from 'node:crypto';
import http from 'node:http';
import https from 'node:https';

/** One exchange with a loopback server, the path sent exactly as given. An object body goes as JSON. */
export function request(port, method, path, { secure = false, headers = {}, body = undefined, tls = {} } = {}) {
  const asJson = body !== undefined && typeof body !== 'string' && !Buffer.isBuffer(body);
  const payload = asJson ? JSON.stringify(body) : body;
  const described = {
    ...(asJson && { 'content-type': 'application/json' }),
    ...(payload !== undefined && { 'content-length': Buffer.byteLength(payload) }),
  };
  const options = { host: '127.0.0.1', port, method, path, agent: false, rejectUnauthorized: false, ...tls };
  return new Promise((resolve, reject) => {
    const answer = async (response) => {
      const bytes = Buffer.concat(await response.toArray());
      const text = bytes.toString();
      const json = /json/.test(response.headers['content-type']) && text ? JSON.parse(text) : undefined;
      return { status: response.statusCode, headers: response.headers, bytes, text, json };
    };
    const outgoing = (secure ? https : http).request({ ...options, headers: { ...described, ...headers } });
    outgoing.on('response', (response) => resolve(answer(response)));
    outgoing.on('error', reject).end(payload);
  });
}

/** Signs in by private key or secret, and gives a `request` that acts as that identity. */
export async function signIn(port, { handle, index, key, secret }) {
  const { sessionId, nonce } = (await request(port, 'POST', '/api/sessions', { secure: true })).json;
  const cnonce = randomBytes(16);
  const signed = Buffer.concat([Buffer.from(nonce, 'base64'), cnonce]);
  const proof = key
    ? { type: 'HS_PUBKEY', alg: 'SHA256', signature: sign('sha256', signed, key).toString('base64') }
    : {
        type: 'HS_SECKEY',
        alg: 'HMAC-SHA256',
        signature: createHmac('sha256', secret).update(signed).digest('base64'),
      };
  const body = { ...proof, sessionId, id: `${index}:${handle}`, cnonce: cnonce.toString('base64') };
  const login = await request(port, 'PUT', '/api/sessions/this', { secure: true, body });
  if (!login.json?.authenticated) throw new Error(`The login failed: ${login.text}`);
  const authorization = `Handle sessionId="${sessionId}"`;
  return (method, path, options = {}) =>
    request(port, method, path, { ...options, secure: true, headers: { authorization, ...options.headers } });
}
