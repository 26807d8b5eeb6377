import type { RequestListener } from 'node:http';

const MAX_WAITING = 4096;

/**
 * Serves a pipelined request only when the reply before it has left. Node would hand over all the requests in a chunk
 * at once, and hold every reply for a client that does not read.
 */
export function oneAtATime(serve: RequestListener): RequestListener {
  let waiting = 0;
  return (request, response) => {
    if (response.socket) return serve(request, response);
    if (waiting >= MAX_WAITING) return void request.socket.destroy();
    waiting++;
    const leave = (): void => void waiting--;
    request.once('close', leave);
    response.once('socket', () => {
      request.off('close', leave);
      leave();
      // Node goes on setting up the response after this event.
      process.nextTick(serve, request, response);
    });
  };
}
