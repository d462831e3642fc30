# What does json-server do with one todo? Find out with: stateglass learn examples/todos
version: 1
start:
  run: node ../../node_modules/json-server/lib/cli/bin.js --quiet --host 127.0.0.1 --port ${port} ${tmpDir}/db.json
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
    - request: { method: POST, path: /todos, json: { id: 1, done: false } }
    - expect: { status: 201 }
  finish:
    - request: { method: PATCH, path: /todos/1, json: { done: true } }
    - expect: { status: 200 }
      errorOutput: missing
  read:
    steps:
      - request: GET /todos/1
      - expect: { status: 200 }
    successOutput: ${body.done}
  delete:
    steps:
      - request: DELETE /todos/1
    output: ${status}
