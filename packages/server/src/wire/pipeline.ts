import { foldCase, isRecordWrite, type MaybePromise } from '@hdl/core';
import type { ServerContext } from '../context.ts';
import type { WireRequest, WireResponse } from './wire-request.ts';

type Lane = 'read' | 'write' | 'alone';

/** Each may come to hold a reply of 256 KB. */
const MAX_RUNNING_READS = 16;

/**
 * Starts the requests of one connection in order, with the results of running them one by one. Reads run side by
 * side, and so do writes that cannot affect each other, which lets them share a commit. All else runs alone.
 */
export class Pipeline {
  private readonly context: ServerContext;
  private readonly running = new Set<Promise<WireResponse>>();
  private readonly handlesBeingWritten = new Set<string>();
  private lane: Lane = 'read';

  constructor(context: ServerContext) {
    this.context = context;
  }

  /** Settles when the request has started. Call it again only then. */
  start(exchange: WireRequest): MaybePromise<{ readonly answer: MaybePromise<WireResponse> }> {
    const isRead = exchange.request.kind === 'resolve';
    if (isRead && this.running.size < (this.lane === 'read' ? MAX_RUNNING_READS : 1)) return this.run(exchange, 'read');
    return this.startInTurn(exchange);
  }

  private async startInTurn(exchange: WireRequest): Promise<{ readonly answer: MaybePromise<WireResponse> }> {
    const { request, message } = exchange;
    if (isRecordWrite(request)) {
      const handle = foldCase(request.handle);
      if (this.lane !== 'write' || this.handlesBeingWritten.has(handle)) await Promise.all(this.running);
      if (await this.context.service.isSelfContained(request, message.flags))
        return this.run(exchange, 'write', handle);
    }
    await Promise.all(this.running);
    return this.run(exchange, request.kind === 'resolve' ? 'read' : 'alone');
  }

  private run(exchange: WireRequest, lane: Lane, handle = ''): { readonly answer: MaybePromise<WireResponse> } {
    this.lane = lane;
    const answer = this.context.wire.answer(exchange);
    if (!(answer instanceof Promise)) return { answer };
    const tracked = answer.then((late) => {
      this.running.delete(tracked);
      this.handlesBeingWritten.delete(handle);
      return late;
    });
    this.running.add(tracked);
    this.handlesBeingWritten.add(handle);
    return { answer: tracked };
  }
}
