# Two releases of a todo service on json-server. The next one has a bug: see README.md.
version: 1
variables:
  middleware: release-1.cjs
environments:
  next:
    variables:
      middleware: release-2.cjs
start:
  run: json-server ${tmpDir}/db.json --quiet --host 127.0.0.1 --port ${port} --middlewares ${middleware}
  files:
    db.json: '{ "todos": [] }'
  ready:
    port: ${port}
endpoints:
  api: http://127.0.0.1:${port}
reset:
  - request: DELETE /todos/1
symbols:
  create:
    steps:
      - request: { method: POST, path: /todos, json: { id: 1, done: false } }
    output: ${status}
  finish:
    steps:
      - request: POST /todos/1/finish
    output: ${status}
  read:
    steps:
      - request: GET /todos/1
      - expect: { status: 200 }
        errorOutput: missing
    successOutput: done = ${body.done}
  delete:
    steps:
      - request: DELETE /todos/1
    output: ${status}
