import {
  askInterface,
  DEFAULT_FLAGS,
  expectReply,
  homeOnSite,
  type Resolver,
  type SendOptions,
  siteAt,
} from '@hdl/client';
import { Flag, HdlError, prefixOf, type RecordWrite, type Reply, ResponseCode, type Site } from '@hdl/core';
import type { HomingEntry, ServerAddress, WriteEntry } from '../formats/index.ts';
import { failureOf, isRefusal } from '../lookups.ts';
import { isInEffect } from './effects.ts';

/** A server that had been answering has gone. Going on would only turn the rest of the file into failures. */
export class ServerLostError extends HdlError {
  constructor(
    readonly entry: WriteEntry,
    cause: HdlError,
  ) {
    super('SERVER_LOST', cause.message, { cause });
  }
}

const MAX_REMEMBERED_PREFIXES = 100;

/** Sends one entry, and gives the reason if it failed. */
export class Sender {
  /** The prefixes whose servers have answered, in this run or the one that it resumes. */
  readonly answered: Set<string>;
  private readonly resuming: boolean;

  constructor(
    private readonly resolver: Resolver,
    answeredBefore: readonly string[] | undefined,
  ) {
    this.answered = new Set(answeredBefore);
    this.resuming = answeredBefore !== undefined;
  }

  async write(entry: WriteEntry, options: SendOptions, maybeDoneBefore: boolean): Promise<string | undefined> {
    const { request } = entry;
    try {
      const reply = await (maybeDoneBefore
        ? this.sendUnlessDone(request, options)
        : this.resolver.send(request, options));
      if (this.answered.size < MAX_REMEMBERED_PREFIXES) this.answered.add(prefixOf(request.handle));
      const unanswered = !options.credentials && isRefusal(reply, ResponseCode.authenticationNeeded);
      return unanswered ? 'No authentication info provided: put AUTHENTICATE first, or give --id' : failureOf(reply);
    } catch (error) {
      if (!(error instanceof HdlError)) throw error;
      return this.afterNoAnswer(entry, options, error);
    }
  }

  /** The entry's address only supplies the site record. The prefix goes to every server of that site. */
  async home({ request, server }: HomingEntry, options: SendOptions): Promise<string | undefined> {
    try {
      const flags = (options.flags ?? DEFAULT_FLAGS) | Flag.certify;
      await homeOnSite(this.resolver, await siteOf(server), request, { ...options, flags });
      return undefined;
    } catch (error) {
      if (error instanceof HdlError) return error.message;
      throw error;
    }
  }

  private async sendUnlessDone(request: RecordWrite, options: SendOptions): Promise<Reply> {
    if (await isInEffect(this.resolver, request, options)) return { kind: 'done' };
    const reply = await this.resolver.send(request, options);
    // The earlier request may have been waiting in the server, and got in between.
    return failureOf(reply) && (await isInEffect(this.resolver, request, options)) ? { kind: 'done' } : reply;
  }

  /** The write is not sent again, since it may yet arrive. A look-up tells a lost reply from a lost server. */
  private async afterNoAnswer(entry: WriteEntry, options: SendOptions, cause: HdlError): Promise<string | undefined> {
    const expected = this.answered.has(prefixOf(entry.request.handle)) || (this.resuming && this.answered.size === 0);
    if (!expected) return cause.message;
    try {
      return (await isInEffect(this.resolver, entry.request, options)) ? undefined : cause.message;
    } catch (error) {
      throw error instanceof HdlError ? new ServerLostError(entry, cause) : error;
    }
  }
}

async function siteOf(server: ServerAddress): Promise<Site> {
  if (server.protocol !== 'UDP') return siteAt(server.address, server.port);
  return expectReply((await askInterface(server, { kind: 'getSiteInfo' })).reply, 'site').site;
}
