// Requests whose reply goes on after its first message.
import { Flag, HdlError, type ListRequest, NO_BYTES, type ReplicationRequest, type Site } from '@hdl/core';
import { ReplayWindow } from '@hdl/core/node';
import { onAbort, unlessAborted } from '../abort.ts';
import { expectReply } from '../errors.ts';
import type { Delivery } from '../exchange/channel.ts';
import type { ReplyStream, SendOptions } from '../resolver-types.ts';
import { describeEndpoint } from '../transport/endpoint.ts';
import type { SiteClient } from './site-client.ts';

/** Each server of a site holds its own share of the handles, so all of one site are asked in turn. */
export async function* listNames(
  siteClient: SiteClient,
  sites: readonly Site[],
  request: ListRequest,
  options: SendOptions,
): AsyncGenerator<string> {
  const first = await siteClient.deliver(sites, request, { ...options, serverPosition: options.serverPosition ?? 0 });
  const site = first.answer.endpoint.site as Site;
  // Every server of a site is home to the same prefixes.
  const seen = request.kind === 'listPrefixes' && site.servers.length > 1 ? new Set<string>() : undefined;
  const serverCount = options.serverPosition === undefined ? site.servers.length : 1;
  for (let position = 0; position < serverCount; position++) {
    const delivery =
      position === 0 ? first : await siteClient.deliver([site], request, { ...options, serverPosition: position });
    for await (const names of partsOf(delivery, options.signal)) {
      for (const name of names) {
        options.signal?.throwIfAborted();
        if (!seen?.has(name)) yield name;
        seen?.add(name);
      }
    }
  }
}

async function* partsOf({ answer, call, link }: Delivery, signal?: AbortSignal): AsyncGenerator<readonly string[]> {
  // While a slow reader works through the list, the session's own window may move far ahead.
  const replies = new ReplayWindow();
  const stopListening = onAbort(signal, (reason) => link.close(reason));
  const breakOff = (cause: unknown): never => {
    if (!(cause instanceof HdlError)) throw cause;
    const reason = `${describeEndpoint(answer.endpoint)}: ${cause.message}`;
    throw new HdlError('INCOMPLETE', `The list broke off before its end (${reason}).`, { cause });
  };
  try {
    for (let part = answer; ; part = await call.receive(link, replies).catch(breakOff)) {
      yield expectReply(part.reply, 'names').names;
      if (!(part.message.flags & Flag.continuous)) return;
    }
  } finally {
    stopListening();
    link.close();
  }
}

export async function openStream(
  siteClient: SiteClient,
  kind: ReplicationRequest['kind'],
  bodyFor: (version: number) => Buffer,
  options: SendOptions & { readonly sites: readonly Site[] },
): Promise<ReplyStream> {
  const opening = siteClient.channelFor(options.sites, { kind, body: NO_BYTES }, options);
  const { version } = await unlessAborted(Promise.resolve(opening), options.signal);
  const { answer, link } = await siteClient.deliver(options.sites, { kind, body: bodyFor(version) }, options);
  if (answer.reply.kind !== 'done') link.close();
  expectReply(answer.reply, 'done');
  return { stream: link.takeStream(), endpoint: answer.endpoint, version: answer.message.version };
}
