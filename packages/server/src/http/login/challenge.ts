import { ResponseCode } from '@hdl/core';
import { type ApiResponse, jsonAnswer } from '../api/answers.ts';
import type { ApiRequest } from '../api/api-request.ts';
import type { SessionTable } from './session-table.ts';
import type { Login, RestSession } from './types.ts';

export const BASIC_CHALLENGE = 'Basic realm="handle"';

/** The answer to a caller who must sign in first, or whose credentials were wrong. */
export function challenged(exchange: ApiRequest, sessions: SessionTable): ApiResponse {
  const { request, response, login, handle } = exchange;
  const answer = (status: number, message: string): ApiResponse =>
    jsonAnswer(status, ResponseCode.authenticationNeeded, { message, handle });
  if (!exchange.secure)
    return answer(403, 'This needs a login, and logins count only over HTTPS. Use https:// on the same port.');
  if (exchange.isScriptRead && !login.failed) return answer(403, 'With "callback", only what is public can be read.');

  const { authorization, 'x-requested-with': requestedWith } = request.headers;
  // Offered to a script, Basic would make the browser open its password dialog.
  const offerBasic = authorization ? /^basic\b/i.test(authorization) : requestedWith !== 'XMLHttpRequest';
  const challenge = handleChallenge(login.session ?? sessions.open(exchange.client.sureAddress), login);
  response.setHeader('WWW-Authenticate', offerBasic ? [BASIC_CHALLENGE, challenge] : challenge);
  return answer(401, login.error ?? 'This needs a login.');
}

/** A client that asked the server to prove itself gets the proof whatever the status. */
export function sendServerProof({ response, login }: ApiRequest): void {
  if (login.serverProof && login.session) response.setHeader('WWW-Authenticate', handleChallenge(login.session, login));
}

function handleChallenge({ id, nonce }: RestSession, { serverProof, error }: Login): string {
  const fields = { sessionId: id, nonce: nonce.toString('base64'), ...serverProof, ...(error && { error }) };
  const quoted = (text: string): string =>
    `"${text
      .slice(0, 1500)
      .replaceAll('"', "'")
      .replace(/[^ -~]|\\/g, '?')}"`;
  return `Handle ${Object.entries(fields)
    .map(([name, value]) => `${name}=${quoted(value)}`)
    .join(', ')}`;
}
