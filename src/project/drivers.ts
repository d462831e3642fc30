/**
 * The one list of drivers. An endpoint gets the driver that its `driver` key names, or else the one for its URL's
 * scheme. A driver's code is loaded only if some endpoint has it.
 */
export const drivers = {
  http: {
    schemes: ['http', 'https'],
    load: async () => (await import('../drivers/http/index.js')).httpDriver,
  },
  'http-server': {
    schemes: [],
    load: async () => (await import('../drivers/http/server/index.js')).httpServerDriver,
  },
  socket: {
    schemes: ['tcp', 'tls'],
    load: async () => (await import('../drivers/socket/index.js')).socketDriver,
  },
  udp: {
    schemes: ['udp'],
    load: async () => (await import('../drivers/udp/index.js')).udpDriver,
  },
  websocket: {
    schemes: ['ws', 'wss'],
    load: async () => (await import('../drivers/websocket/index.js')).webSocketDriver,
  },
  mqtt: {
    schemes: ['mqtt', 'mqtts', 'mqtt+ws', 'mqtt+wss'],
    load: async () => (await import('../drivers/mqtt/index.js')).mqttDriver,
  },
  stomp: {
    schemes: ['stomp', 'stomps', 'stomp+ws', 'stomp+wss'],
    load: async () => (await import('../drivers/stomp/index.js')).stompDriver,
  },
  amqp: {
    schemes: ['amqp', 'amqps'],
    load: async () => (await import('../drivers/amqp/index.js')).amqpDriver,
  },
  kafka: {
    schemes: ['kafka', 'kafkas'],
    load: async () => (await import('../drivers/kafka/index.js')).kafkaDriver,
  },
  postgres: {
    schemes: ['postgres', 'postgresql'],
    load: async () => (await import('../drivers/sql/index.js')).postgresDriver,
  },
  sqlite: {
    schemes: ['sqlite'],
    load: async () => (await import('../drivers/sql/index.js')).sqliteDriver,
  },
  folder: {
    schemes: ['folder'],
    load: async () => (await import('../drivers/folder/index.js')).folderDriver,
  },
  mail: {
    schemes: ['smtp', 'smtps'],
    load: async () => (await import('../drivers/mail/index.js')).mailDriver,
  },
  ftp: {
    schemes: ['ftp', 'ftps'],
    load: async () => (await import('../drivers/ftp/index.js')).ftpDriver,
  },
  ssh: {
    schemes: ['ssh', 'sftp'],
    load: async () => (await import('../drivers/ssh/index.js')).sshDriver,
  },
  web: { schemes: [], load: async () => (await import('../drivers/web/index.js')).webDriver },
};
