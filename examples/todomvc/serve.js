// Serves the folder of npm's todomvc package on the given port of 127.0.0.1.
import { readFile } from 'node:fs/promises';
import { createServer } from 'node:http';
import { createRequire } from 'node:module';
import { dirname, extname, join } from 'node:path';

const root = dirname(createRequire(import.meta.url).resolve('todomvc/package.json'));

/** @type {Record<string, string>} */
const TYPES = { '.html': 'text/html', '.css': 'text/css', '.js': 'text/javascript', '.png': 'image/png' };

createServer((request, response) => {
  const path = new URL(request.url ?? '/', 'http://localhost').pathname.replace(/\/$/, '/index.html');
  readFile(join(root, path)).then(
    (content) =>
      response.writeHead(200, { 'content-type': TYPES[extname(path)] ?? 'text/plain' }).end(content),
    () => response.writeHead(404).end(),
  );
}).listen(Number(process.argv[2]), '127.0.0.1');
