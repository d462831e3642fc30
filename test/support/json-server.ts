import { once } from 'node:events';
import jsonServer from 'json-server';
import { afterAll, beforeAll } from 'vitest';

/** A real json-server with an empty `todos`, in this process, for the tests of the enclosing file or `describe`. */
export function useJsonServer(): { url: string } {
  const address = { url: '' };
  let server;
  beforeAll(async () => {
    const router = jsonServer.router({ todos: [] });
    router.stack.pop(); // its error handler, which prints the stack of each refused request
    const app = jsonServer.create().use(jsonServer.bodyParser).use(router);
    app.set('env', 'test'); // or Express does the same
    await once((server = app.listen(0, '127.0.0.1')), 'listening');
    address.url = `http://127.0.0.1:${server.address().port}`;
  });
  afterAll(async () => {
    server.closeAllConnections();
    await once(server.close(), 'close');
  });
  return address;
}
