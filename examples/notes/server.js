// A small web application with a login, several screens and two faults: node server.js PORT
// Log in as ada, with the password lovelace. Each visit has its own notes, so a new browser starts afresh.
import { randomUUID } from 'node:crypto';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import * as pages from './pages.js';

/** @typedef {{ user?: string, notes: Map<number, string>, made: number }} Visit */

/** @type {Map<string, Visit>} */
const visits = new Map();

/**
 * @param {string} route The method and the path.
 * @param {URLSearchParams} form
 * @param {Visit} visit
 * @returns {{ status?: number, page?: string, to?: string }}
 */
function answer(route, form, visit) {
  if (route === 'GET /') return visit.user ? { to: '/notes' } : { page: pages.welcome };
  if (route === 'GET /login') return { page: pages.login(false) };
  if (route === 'POST /login') {
    if (form.get('u') !== 'ada' || form.get('p') !== 'lovelace') return { page: pages.login(true) };
    visit.user = 'ada';
    return { to: '/notes' };
  }
  if (!visit.user) return { to: '/login' };

  const id = Number(/\/notes\/(\d+)$/.exec(route)?.[1]);
  const note = visit.notes.get(id);
  if (route === 'GET /notes') return { page: pages.list(visit.notes) };
  if (route === 'GET /settings') return { page: pages.settings };
  if (note !== undefined && route.startsWith('GET')) return { page: pages.note(note) };

  if (route === 'POST /notes') visit.notes.set(++visit.made, form.get('title') ?? '');
  else if (route === 'POST /logout') delete visit.user;
  else if (route === 'POST /export') return { status: 500 };
  else if (!visit.notes.delete(id)) return { status: 404, page: pages.missing };
  return { to: '/' };
}

createServer((request, response) => {
  void text(request).then((body) => {
    const name = /visit=([\w-]+)/.exec(request.headers.cookie ?? '')?.[1] ?? randomUUID();
    const visit = visits.get(name) ?? { notes: new Map(), made: 0 };
    visits.set(name, visit);
    const {
      status = 200,
      page,
      to,
    } = answer(`${request.method} ${request.url}`, new URLSearchParams(body), visit);
    response.setHeader('set-cookie', `visit=${name}; Path=/; HttpOnly`);
    if (to) response.writeHead(303, { location: to }).end();
    else response.writeHead(status, { 'content-type': 'text/html; charset=utf-8' }).end(page);
  });
}).listen(Number(process.argv[2] ?? 3000), '127.0.0.1');
