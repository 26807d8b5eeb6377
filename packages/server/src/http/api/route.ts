import type { MaybePromise } from '@hdl/core';
import type { ApiResponse } from './answers.ts';
import type { ApiRequest } from './api-request.ts';

export const METHODS = ['GET', 'POST', 'PUT', 'DELETE'] as const;
export type Method = (typeof METHODS)[number];
export type Handler = (exchange: ApiRequest) => MaybePromise<ApiResponse>;

export interface Route {
  /** As OpenAPI writes it. A final `{name}` takes the rest of the path, slashes included. */
  readonly path: string;
  /** HEAD is served as GET. */
  readonly methods: Readonly<Partial<Record<Method, Handler>>>;
  /** The route looks at the credentials itself, and knows neither `pretty` nor `callback`. */
  readonly ownLogin?: boolean;
  /** The route reads the body of a POST itself. Otherwise it holds further parameters. */
  readonly ownBody?: boolean;
  /** Over plain HTTP it is forbidden. */
  readonly tlsOnly?: boolean;
  /** It only refuses, so the API's description leaves it out. */
  readonly unlisted?: boolean;
}

export interface Match {
  readonly route: Route;
  /** The part of the path that stands for `{name}`, still encoded. */
  readonly rest: string;
  readonly namesHandle: boolean;
}

export class RouteTable {
  private readonly fixed = new Map<string, Route>();
  private readonly open: { readonly start: string; readonly route: Route; readonly namesHandle: boolean }[] = [];

  constructor(routes: readonly Route[]) {
    for (const route of routes) {
      const [start = '', name] = route.path.split('{');
      if (name) this.open.push({ start, route, namesHandle: name === 'handle}' });
      else this.fixed.set(start, route).set(`${start}/`, route);
    }
  }

  /** `/api/handles/` fits two routes. The fixed one wins if it has the method. */
  find(path: string, method: string): Match | undefined {
    const fixed = this.fixed.get(path);
    const open = this.open.find(({ start }) => path.startsWith(start));
    if (fixed && (!open || open.route.unlisted || method in fixed.methods))
      return { route: fixed, rest: '', namesHandle: false };
    return open && { route: open.route, rest: path.slice(open.start.length), namesHandle: open.namesHandle };
  }
}

export function allowedMethods({ methods }: Route): string {
  return [...Object.keys(methods).flatMap((method) => (method === 'GET' ? [method, 'HEAD'] : method)), 'OPTIONS'].join(
    ', ',
  );
}
