// Builders for the parts of an OpenAPI operation.
import { flag, integer, named, type Schema, text } from './schemas.ts';

export interface Operation {
  readonly operationId: string;
  readonly summary: string;
  readonly description?: string;
  readonly parameters?: readonly Schema[];
  readonly requestBody?: Schema;
  readonly responses: Readonly<Record<string, Schema>>;
  readonly security?: readonly Schema[];
}

export const SIGNED_IN = [{ basic: [] }, { handle: [] }, { certificate: [] }];

export function query(name: string, schema: Schema, description: string): Schema {
  const required = !name.endsWith('?');
  return { name: name.replace('?', ''), in: 'query', required, schema, description };
}

export function inPath(name: string, description: string): Schema {
  return { name, in: 'path', required: true, schema: text, description };
}

export function header(name: string, description: string): Schema {
  return { name, in: 'header', schema: text, description };
}

export function json(description: string, schema: Schema): Schema {
  return { description, content: { 'application/json': { schema } } };
}

export function plainText(description: string): Schema {
  return { description, content: { 'text/plain': { schema: text } } };
}

/** Every operation can be refused in the same form. */
export function responses(given: Operation['responses']): Operation['responses'] {
  return { ...given, default: json('A refusal. `responseCode` tells which.', named('Error')) };
}

export function getOrPost(get: Operation): Readonly<Record<string, Operation>> {
  const description = 'The same as GET. Parameters may also come in a form or a JSON object.';
  return { get, post: { ...get, operationId: `${get.operationId}ByPost`, description } };
}

export const LINES = query(
  'lines?',
  flag,
  'Send JSON Lines: the reply with its list empty, then one item on each line.',
);
export const PAGING = [
  query('page?', integer, 'From 0. It counts only together with `pageSize`.'),
  query('pageSize?', integer, 'Without it, the whole list is sent.'),
  LINES,
];
