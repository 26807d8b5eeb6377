import { type Refusal, refuse } from '@hdl/core';

/** Above what can be created, for the extensions of templates and for imported names. */
const MAX_NAME_LENGTH = 8192;
const TOO_LONG = refuse('invalidHandle', `A name in a request can have at most ${MAX_NAME_LENGTH} characters.`);

/** For every name that a stranger chooses: of a handle, a prefix, an identity or a group. */
export function checkNameLength(name: string | undefined): Refusal | undefined {
  return name !== undefined && name.length > MAX_NAME_LENGTH ? TOO_LONG : undefined;
}
