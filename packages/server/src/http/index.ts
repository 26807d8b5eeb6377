import type { Listener, ServerContext } from '../context.ts';
import type { ExtensionRoute } from '../extensions/types.ts';
import { Api } from './api/api.ts';
import { extensionRoutes } from './api/extension-routes.ts';
import { builtInRoutes } from './api/routes.ts';
import { dispatcher } from './dispatch.ts';
import { HttpListener } from './listener.ts';
import { Logins } from './login/logins.ts';
import { readHttpSettings, readPortSettings } from './settings.ts';

/** Reads all settings, so that their problems are known before any port is bound. */
export async function createHttpListeners(
  context: ServerContext,
  added: readonly ExtensionRoute[],
): Promise<Listener[]> {
  const shared = readHttpSettings(context.directory);
  const logins = new Logins(context, shared.sessionIdleMs);
  const api = new Api([...(await builtInRoutes(context, shared, logins)), ...extensionRoutes(added)], logins);
  return context.directory.listeners
    .filter(({ kind }) => kind === 'http')
    .map((config) => {
      const settings = readPortSettings(config, shared);
      const port = { context, shared, settings, logAccesses: config.logAccesses };
      return new HttpListener(context, config, settings, dispatcher(port, config, api));
    });
}
