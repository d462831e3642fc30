// The same route after a rewrite, with a bug: it toggles. Any test that finishes a todo only once still passes.

/** @typedef {{ getState(): { todos: { id: number, done: boolean }[] } }} Database */

/**
 * @param {{ method: string, url: string, body: unknown, app: { db: Database } }} request
 * @param {unknown} _response
 * @param {() => void} next
 */
module.exports = (request, _response, next) => {
  const [, id] = /^\/todos\/(\d+)\/finish$/.exec(request.url) ?? [];
  const todo = request.app.db.getState().todos.find((one) => String(one.id) === id);
  if (id) Object.assign(request, { method: 'PATCH', url: `/todos/${id}`, body: { done: !todo?.done } });
  next();
};
