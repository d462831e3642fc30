// Adds POST /todos/1/finish to json-server, by turning it into a PATCH.

/**
 * @param {{ method: string, url: string, body: unknown }} request
 * @param {unknown} _response
 * @param {() => void} next
 */
module.exports = (request, _response, next) => {
  const [, id] = /^\/todos\/(\d+)\/finish$/.exec(request.url) ?? [];
  if (id) Object.assign(request, { method: 'PATCH', url: `/todos/${id}`, body: { done: true } });
  next();
};
