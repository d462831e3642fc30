# When does a Redis transaction go through? Find out with: stateglass learn examples/redis
version: 1
start:
  run: [redis-server, --bind, 127.0.0.1, --port, '${port}', --save, '', --dir, '${tmpDir}']
  ready:
    log: Ready to accept connections
endpoints:
  client: tcp://127.0.0.1:${port}
  rival: tcp://127.0.0.1:${port}
symbols:
  command:
    each:
      line: [MULTI, DISCARD, WATCH key, UNWATCH, SET key mine, NONSENSE]
    name: ${line}
    steps:
      - { send: '${line}', endpoint: client }
      - { receive: {}, endpoint: client }
    output: ${translate(${text}, ', with args.*|\.$', '')}
  EXEC:
    steps:
      # The reply has a line for each queued command. The answer to a PING marks its end.
      - { send: EXEC, endpoint: client }
      - { send: PING, endpoint: client }
      - { receive: { until: { text: +PONG } }, endpoint: client }
    # The number of commands is left out, or the model would have to count them.
    output: ${translate(${messages[0].text}, '^\*\d+$', '*n')}
  rival SET key:
    steps:
      - { send: SET key theirs, endpoint: rival }
      - { receive: {}, endpoint: rival }
    output: ${text}
