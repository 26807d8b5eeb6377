import type { Listener, ServerContext } from '../context.ts';
import { Api } from './api/api.ts';
import { apiRoutes } from './api/routes.ts';
import { dispatcher } from './dispatch.ts';
import { HttpListener } from './listener.ts';
import { Logins } from './login/logins.ts';
import { readHttpSettings, readPortSettings } from './settings.ts';

/** Reads all settings at once, so that their problems are known before any port is bound. */
export function createHttpListeners(context: ServerContext): Listener[] {
  const shared = readHttpSettings(context.directory);
  const logins = new Logins(context, shared.sessionIdleMs);
  const api = new Api(apiRoutes(logins), logins);
  return context.directory.listeners
    .filter(({ kind }) => kind === 'http')
    .map((config) => {
      const settings = readPortSettings(config, shared);
      const port = { context, shared, settings, logAccesses: config.logAccesses };
      return new HttpListener(context, config, settings, dispatcher(port, config, api));
    });
}
