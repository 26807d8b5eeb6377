import type { IncomingMessage } from 'node:http';
import type { ServerContext } from '../../context.ts';
import type { Budget } from '../../limits/budget.ts';
import type { Complain } from '../../logs/flood-guard.ts';
import type { CountryFinder } from './locations/country.ts';
import type { Pages } from './pages/index.ts';
import type { Options } from './query.ts';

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
  /** Shared by the aliases, includes and templates that the link leads through. */
  readonly budget: Budget;
}
