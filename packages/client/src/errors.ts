import { errorLine, type HandleValue, HdlError, type Reply, ResponseCode, responseCodeOf } from '@hdl/core';

/** A server answered, and the answer was no. */
export class ResponseError extends HdlError {
  /** The protocol's code, such as 100 for a handle that does not exist. */
  readonly responseCode: number;

  constructor(responseCode: number, message: string, remedy?: string) {
    super('REFUSED', errorLine({ code: responseCode, message }), { remedy });
    this.name = 'ResponseError';
    this.responseCode = responseCode;
  }
}

export function badReply(reason: string): HdlError {
  return new HdlError('BAD_REPLY', reason);
}

/** Gives the reply if it is of one of these kinds, and throws what the server said otherwise. */
export function expectReply<Kind extends Reply['kind']>(
  reply: Reply,
  ...kinds: Kind[]
): Extract<Reply, { kind: Kind }> {
  if (kinds.includes(reply.kind as Kind)) return reply as Extract<Reply, { kind: Kind }>;
  throw new ResponseError(responseCodeOf(reply), reply.kind === 'refusal' ? reply.message : '');
}

/** The values in the reply to a resolution, which may be none. Throws any other refusal, also that of a missing handle. */
export function expectValues(reply: Reply): readonly HandleValue[] {
  return responseCodeOf(reply) === ResponseCode.valuesNotFound ? [] : expectReply(reply, 'values').values;
}

/** The same, but `undefined` if there is no such handle. */
export function valuesIn(reply: Reply): readonly HandleValue[] | undefined {
  return responseCodeOf(reply) === ResponseCode.handleNotFound ? undefined : expectValues(reply);
}
