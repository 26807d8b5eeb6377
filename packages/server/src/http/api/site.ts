import { X509Certificate } from 'node:crypto';
import { certificateStatement } from '@hdl/client/rest';
import { signBytes, siteToJson } from '@hdl/core';
import { fieldsOfParameters } from '../login/fields.ts';
import { type Answer, plainAnswer, success } from './answers.ts';
import type { Exchange } from './exchange.ts';

export async function readSite(exchange: Exchange): Promise<Answer> {
  const outcome = await exchange.perform({ kind: 'getSiteInfo' });
  return outcome.kind === 'site' ? success({ site: siteToJson(outcome.site) }) : plainAnswer(outcome, undefined);
}

/** For a certificate with another key than the site record's. A session's proof will not do: anyone can relay that. */
export async function vouchForCertificate({ context, parameters }: Exchange): Promise<Answer> {
  const { tls, privateKey } = context.keys;
  const statement = certificateStatement(
    fieldsOfParameters(parameters).bytes('cnonce'),
    new X509Certificate(tls.cert).raw,
  );
  return success({ signature: (await signBytes('sha256', statement, privateKey)).toString('base64') });
}
