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
};
