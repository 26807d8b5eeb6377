// A running server with short ways to store records and to follow links.
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { editConfig, until } from './hdl.ts';
import { request, signIn } from './http.ts';
import { makeServer, readLog, startServer } from './servers.ts';

export const TARGET = 'https://target.example';
export const linkTo = (path, rest = {}) => ({ type: 'URL', data: `${TARGET}/${path}`, ...rest });
export const location = (path, attributes = '') => `<location href="${TARGET}/${path}" ${attributes}/>`;
export const locations = (children, attributes = '') => ({
  type: '10320/loc',
  data: `<locations ${attributes}>${children.join('')}</locations>`,
});
export const namespace = (xml, rest = {}) => ({ type: 'HS_NAMESPACE', data: `<namespace>${xml}</namespace>`, ...rest });

/** `listener` is laid over the HTTP listener's block, and `files` are written into the server directory. */
export async function proxyServer({ prefix = '12345', serverConfig = {}, listener = {}, files = {}, ...options } = {}) {
  const server = await makeServer({ prefix, serverConfig });
  editConfig(server.dir, (config) => Object.assign(config.hdl_http_config, listener));
  for (const [name, content] of Object.entries(files)) writeFileSync(join(server.dir, name), content);
  const { stop } = await startServer(server.dir, options);
  const asAdmin = await signIn(server.httpPort, server.admin);
  const get = (path, headers = {}) => request(server.httpPort, 'GET', `/${path}`, { headers });
  let count = 0;

  async function store(values, handle = `${prefix}/h${++count}`) {
    const body = { values: values.map((value, n) => ({ index: n + 1, ...value })) };
    const reply = await asAdmin('PUT', `/api/handles/${encodeURIComponent(handle)}`, { body });
    if (reply.status >= 300) throw new Error(`Could not store ${handle}: ${reply.text}`);
    return handle;
  }

  return {
    ...server,
    stop,
    asAdmin,
    get,
    store,
    /** The path at the target that a link leads to. */
    follow: async (path, headers?) => (await get(path, headers)).headers.location?.replace(`${TARGET}/`, ''),
    logged: (text, kind = 'error') => until(() => readLog(server.dir, kind).includes(text), `"${text}" in the log`),
  };
}
