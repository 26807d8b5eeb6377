import { once } from 'node:events';
import { createServer } from 'node:http';
import { atEnd } from './hdl.ts';

export const DSPACE_KEYS = {
  storage_type: 'CUSTOM',
  storage_class: 'org.dspace.handle.MultiRemoteDSpaceRepositoryHandlePlugin',
  enable_txn_queue: 'no',
};

/** A stand-in for the three routes of DSpace's remote resolver. Set `override` to give every request one reply. */
export async function startDspace(handles) {
  const site = { handles, base: '', override: undefined };
  const routes = {
    listprefixes: () => [...new Set(handles.map((handle) => handle.split('/')[0]))],
    listhandles: (start) => handles.filter((handle) => handle.startsWith(start)).reverse(),
    resolve: (handle) => (handles.includes(handle) ? [`https://repo.example/handle/${handle}`] : null),
  };
  const server = createServer((request, response) => {
    const [, , route, ...rest] = request.url.split('?')[0].split('/');
    // DSpace decodes the path as if it were a form.
    const answer = routes[route](decodeURIComponent(rest.join('/').replaceAll('+', ' ')));
    const { status, body } = site.override ?? { status: 200, body: JSON.stringify(answer) };
    response.writeHead(status).end(body);
  }).listen(0, '127.0.0.1');
  await once(server, 'listening');
  atEnd(() => server.close().closeAllConnections());
  site.base = `http://127.0.0.1:${server.address().port}/server`;
  return site;
}
