import { ResponseCode } from '@hdl/core';
import type { ServerContext } from '../../context.ts';
import { type ApiResponse, plainAnswer } from '../api/answers.ts';
import type { ApiRequest } from '../api/api-request.ts';
import type { Route } from '../api/route.ts';
import { HttpRefusal } from '../http-refusal.ts';
import { Health } from './health.ts';

const METRICS_OFF = 'Metrics are off. Set "enable_metrics" in "http_config" of config.dct.';

export async function monitoringRoutes(context: ServerContext): Promise<Route[]> {
  const { http } = context.directory;
  const health = new Health(context);
  const metrics = http.enable_metrics ? (await import('./metrics.ts')).startMetrics(context, health) : undefined;

  async function showMetrics(exchange: ApiRequest): Promise<ApiResponse> {
    if (!metrics) throw new HttpRefusal(404, METRICS_OFF);
    const refusal = http.metrics_addresses?.(exchange.client.sureAddress)
      ? undefined
      : await exchange.checkAdmin('status');
    if (refusal) return plainAnswer(refusal, undefined);
    const body = { kind: 'text', type: metrics.contentType, text: await metrics.read() } as const;
    return { status: 200, responseCode: ResponseCode.success, body };
  }
  return [
    { path: '/api/health', methods: { GET: () => health.answer() } },
    { path: '/api/metrics', methods: { GET: showMetrics } },
  ];
}
