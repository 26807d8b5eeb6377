import { siteToJson } from '@hdl/core';
import { type Answer, plainAnswer, success } from './answers.ts';
import type { Exchange } from './exchange.ts';

export async function readSite(exchange: Exchange): Promise<Answer> {
  const outcome = await exchange.perform({ kind: 'getSiteInfo' });
  return outcome.kind === 'site' ? success({ site: siteToJson(outcome.site) }) : plainAnswer(outcome, undefined);
}
