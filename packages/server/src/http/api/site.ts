import { X509Certificate } from 'node:crypto';
import { certificateStatement } from '@hdl/client/rest';
import { siteToJson } from '@hdl/core';
import { signBytes } from '@hdl/core/node';
import { fieldsOfParameters } from '../login/fields.ts';
import { type ApiResponse, plainAnswer, success } from './answers.ts';
import type { ApiRequest } from './api-request.ts';

export async function readSite(exchange: ApiRequest): Promise<ApiResponse> {
  const outcome = await exchange.perform({ kind: 'getSiteInfo' });
  return outcome.kind === 'site' ? success({ site: siteToJson(outcome.site) }) : plainAnswer(outcome, undefined);
}

/** For a certificate with another key than the site record's. A session's proof will not do: anyone can relay that. */
export async function vouchForCertificate({ context, parameters }: ApiRequest): Promise<ApiResponse> {
  const { tls, privateKey } = context.keys;
  const statement = certificateStatement(
    fieldsOfParameters(parameters).bytes('cnonce'),
    new X509Certificate(tls.cert).raw,
  );
  return success({ signature: (await signBytes('sha256', statement, privateKey)).toString('base64') });
}
