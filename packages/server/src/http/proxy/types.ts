import type { IncomingMessage } from 'node:http';
import type { ServerContext } from '../../context.ts';
import type { Complain } from '../../service/templates/index.ts';
import type { CountryFinder } from './locations/country.ts';
import type { Pages } from './pages/index.ts';
import type { Options } from './query.ts';

export type Headers = Record<string, string>;

export interface ProxyResponse {
  readonly status: number;
  readonly headers: Headers;
  readonly body: string | Buffer;
  /** The Handle response code, for the access log. Absent means success. */
  readonly code?: number;
  /** Headers that a handle's owner wrote. They never replace the operator's. */
  readonly handleHeaders?: readonly (readonly [string, string])[];
}

/** What all requests on one listener share. */
export interface ProxyParts {
  readonly context: ServerContext;
  readonly pages: Pages;
  readonly countries: CountryFinder;
  readonly complain: Complain;
}

/** One request to resolve a handle. */
export interface LinkRequest {
  readonly proxy: ProxyParts;
  readonly request: IncomingMessage;
  readonly clientAddress: string;
  readonly rawQuery: string;
  readonly options: Options;
}
