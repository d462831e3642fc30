# A device tells its status by retained messages and a will, and a watcher follows it. What does the broker make of that?
#   stateglass learn examples/mqtt -o mosquitto.dot
#   stateglass learn examples/mqtt -o aedes.dot --environment aedes
version: 1
start:
  run: mosquitto -c ${tmpDir}/mosquitto.conf
  env:
    PATH: ${env.PATH}:/usr/sbin:/usr/local/sbin
  files:
    mosquitto.conf: |
      listener ${port} 127.0.0.1
      allow_anonymous true
      set_tcp_nodelay true
      log_type error
  ready:
    port: ${port}
environments:
  aedes:
    start:
      run: node aedes.js ${port}
      ready:
        port: ${port}
    endpoints:
      # Aedes answers a ping at once, but takes several turns of its event loop to deliver a message.
      watcher: { url: 'mqtt://127.0.0.1:${port}', pings: 5 }
endpoints:
  device: mqtt://127.0.0.1:${port}
  watcher: mqtt://127.0.0.1:${port}
symbols:
  # Every input ends with this. Its output is the broker's answer, and then what has reached the watcher.
  observe:
    input: false
    steps:
      - set:
          answer: ${iif(${status} == 0, ok, ${status})}
      - receive:
          all: true
          as: "${iif(${text} == '', empty, ${text})}${iif(${retain}, ' (retained)', '')}"
        endpoint: watcher
        ignoreFailure: true
      - set:
          seen: "${answer}${iif(${count} > 0, ': ', '')}${text}"

  deviceConnect:
    steps:
      - connect:
          will: { topic: status, body: offline, retain: true }
        endpoint: device
        ignoreFailure: true
      - call: observe
    output: ${seen}
  announce:
    steps:
      - send: { topic: status, body: online, retain: true, qos: 1 }
        endpoint: device
        ignoreFailure: true
      - call: observe
    output: ${seen}
  clear:
    steps:
      - send: { topic: status, body: '', retain: true, qos: 1 }
        endpoint: device
        ignoreFailure: true
      - call: observe
    output: ${seen}
  deviceDisconnect:
    steps:
      - { disconnect: {}, endpoint: device, ignoreFailure: true }
      - call: observe
    output: ${seen}
  deviceDrop:
    steps:
      - { drop: {}, endpoint: device, ignoreFailure: true }
      - call: observe
    output: ${seen}

  watcherConnect:
    steps:
      - { connect: {}, endpoint: watcher, ignoreFailure: true }
      - call: observe
    output: ${seen}
  subscribe:
    steps:
      - { subscribe: status, endpoint: watcher, ignoreFailure: true }
      - call: observe
    output: ${seen}
  unsubscribe:
    steps:
      - { unsubscribe: status, endpoint: watcher, ignoreFailure: true }
      - call: observe
    output: ${seen}
  watcherDisconnect:
    steps:
      - { disconnect: {}, endpoint: watcher, ignoreFailure: true }
      - call: observe
    output: ${seen}
