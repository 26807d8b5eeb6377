import { once } from 'node:events';
import { createServer } from 'node:http';
import { atEnd } from './hdl.ts';

/** A web server that answers each path in `pages` with its status and location, and all others with 404. */
export async function webSite(pages) {
  const requests = [];
  const web = createServer((request, response) => {
    requests.push(request.url);
    const [status, location = ''] = pages[request.url] ?? [404];
    response.writeHead(status, { location }).end();
  }).listen(0, '127.0.0.1');
  await once(web, 'listening');
  atEnd(() => web.close());
  return { base: `http://127.0.0.1:${web.address().port}`, requests };
}
