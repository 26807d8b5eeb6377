import type { Listener, ServerContext } from '../context.ts';
import type { ExtensionRoute } from '../extensions/types.ts';
import { Api } from './api/api.ts';
import { extensionRoutes } from './api/extension-routes.ts';
import { builtInRoutes } from './api/routes.ts';
import { dispatcher } from './dispatch.ts';
import { HttpListener } from './listener.ts';
import { Logins } from './login/logins.ts';

export async function createHttpListeners(
  context: ServerContext,
  added: readonly ExtensionRoute[],
): Promise<Listener[]> {
  const { http, listeners } = context.directory;
  const logins = new Logins(context, http.session_timeout_seconds * 1000);
  const api = new Api([...(await builtInRoutes(context, logins)), ...extensionRoutes(added)], logins);
  return listeners
    .filter((config) => config.kind === 'http')
    .map((config) => new HttpListener(context, config, dispatcher(context, config, api)));
}
