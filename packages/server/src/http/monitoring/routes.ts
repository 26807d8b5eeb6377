import { ResponseCode } from '@hdl/core';
import type { ServerContext } from '../../context.ts';
import { type ApiResponse, plainAnswer } from '../api/answers.ts';
import type { ApiRequest } from '../api/api-request.ts';
import type { Route } from '../api/route.ts';
import { HttpRefusal } from '../http-refusal.ts';
import type { HttpSettings } from '../settings.ts';
import { Health } from './health.ts';

const METRICS_OFF = 'Metrics are off. Set "enable_metrics" in "http_config" of config.dct.';

export async function monitoringRoutes(context: ServerContext, settings: HttpSettings): Promise<Route[]> {
  const health = new Health(context);
  const metrics = settings.metricsEnabled ? (await import('./metrics.ts')).startMetrics(context, health) : undefined;

  async function showMetrics({ client, caller }: ApiRequest): Promise<ApiResponse> {
    if (!metrics) throw new HttpRefusal(404, METRICS_OFF);
    const refusal = settings.mayReadMetrics(client.sureAddress)
      ? undefined
      : await context.service.access.checkList(caller, context.directory.service.admins.status);
    if (refusal) return plainAnswer(refusal, undefined);
    const body = { kind: 'text', type: metrics.contentType, text: await metrics.read() } as const;
    return { status: 200, responseCode: ResponseCode.success, body };
  }
  return [
    { path: '/api/health', methods: { GET: () => health.answer() } },
    { path: '/api/metrics', methods: { GET: showMetrics } },
  ];
}
