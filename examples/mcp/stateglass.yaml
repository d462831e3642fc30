# What does a session of the Model Context Protocol allow, and when? Find out with: stateglass learn examples/mcp
version: 1
start:
  run: node server.js ${port}
  ready:
    port: ${port}
endpoints:
  mcp:
    url: http://127.0.0.1:${port}/mcp
    headers:
      Accept: application/json, text/event-stream
      Mcp-Session-Id: ${session} # not sent while it is null
variables:
  session: null
finally:
  - request: { method: DELETE }
symbols:
  initialize:
    steps:
      - request:
          method: POST
          json:
            jsonrpc: '2.0'
            id: 1
            method: initialize
            params:
              protocolVersion: '2025-06-18'
              capabilities: {}
              clientInfo: { name: stateglass, version: '1' }
      - { expect: { status: 200 }, errorOutput: '${status}' }
      - set: { session: '${header.mcp-session-id}' }
      - receive
    output: ${status} ${body.result.serverInfo.name}

  initialized:
    steps:
      - request: { method: POST, json: { jsonrpc: '2.0', method: notifications/initialized } }
      - { expect: { status: 202 }, errorOutput: '${status}' }
    output: ${status}

  # The result comes on a short stream that answers the POST. The tool's notification comes on the standing stream.
  # This input takes both, for unread events would pile up, and each number of them would be a state.
  call tool:
    steps:
      - request: { method: POST, json: { jsonrpc: '2.0', id: 2, method: tools/call, params: { name: ring } } }
      - { expect: { status: 200 }, errorOutput: '${status}' }
      - receive
      - set: { result: '${status} ${body.result.content[0].text}' }
      - { receive: { from: standing }, ignoreFailure: true }
    output: "${result}, ${body.params.data ?: 'nothing heard'}"

  open stream:
    steps:
      - request: { method: GET, as: standing }
      - { expect: { status: 200 }, errorOutput: '${status}' }
    output: ${status}

  # The step ends when the server has closed its side. The ping gives it a turn to forget the stream as well.
  close stream:
    - disconnect: { from: standing }
    - request: { method: POST, json: { jsonrpc: '2.0', id: 3, method: ping } }

  delete session:
    steps:
      - request: { method: DELETE }
      - { expect: { status: 200 }, errorOutput: '${status}' }
    output: ${status}
