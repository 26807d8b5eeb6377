// A view's address is `#/VIEW?PARAMETERS`, so that it can be bookmarked and the server needs one page only.
import { useLayoutEffect, useState } from 'preact/hooks';
import { type Query, queryText } from './api/connection.ts';

export type ViewName = '' | 'handle' | 'history' | 'list' | 'search' | 'create' | 'batch' | 'prefixes' | 'status';

export interface Route {
  readonly view: string;
  readonly parameters: URLSearchParams;
}

export function linkTo(view: ViewName, parameters: Query = {}): string {
  return `#/${view}${queryText(parameters)}`;
}

export function goTo(view: ViewName, parameters?: Query): void {
  location.hash = linkTo(view, parameters);
}

function currentRoute(): Route {
  const [, view = '', query] = /^#\/([^?]*)(.*)$/s.exec(location.hash) ?? [];
  return { view, parameters: new URLSearchParams(query) };
}

export function useRoute(): Route {
  const [route, setRoute] = useState(currentRoute);
  useLayoutEffect(() => {
    const follow = (): void => setRoute(currentRoute());
    addEventListener('hashchange', follow);
    return () => removeEventListener('hashchange', follow);
  }, []);
  return route;
}
