import type { amqpDriver } from '../drivers/amqp/index.js';
import type { folderDriver } from '../drivers/folder/index.js';
import type { ftpDriver } from '../drivers/ftp/index.js';
import type { httpDriver } from '../drivers/http/index.js';
import type { httpServerDriver } from '../drivers/http/server/index.js';
import type { kafkaDriver } from '../drivers/kafka/index.js';
import type { mailDriver } from '../drivers/mail/index.js';
import type { mqttDriver } from '../drivers/mqtt/index.js';
import type { socketDriver } from '../drivers/socket/index.js';
import type { postgresDriver, sqliteDriver } from '../drivers/sql/index.js';
import type { sshDriver } from '../drivers/ssh/index.js';
import type { stompDriver } from '../drivers/stomp/index.js';
import type { udpDriver } from '../drivers/udp/index.js';
import type { webDriver } from '../drivers/web/index.js';
import type { webSocketDriver } from '../drivers/websocket/index.js';

interface Entry<Driver> {
  readonly schemes: readonly string[];
  readonly load: () => Promise<Driver>;
}

/** Spelled out, or the published types would hold a copy of each driver's. */
type Drivers = {
  http: Entry<typeof httpDriver>;
  'http-server': Entry<typeof httpServerDriver>;
  socket: Entry<typeof socketDriver>;
  udp: Entry<typeof udpDriver>;
  websocket: Entry<typeof webSocketDriver>;
  mqtt: Entry<typeof mqttDriver>;
  stomp: Entry<typeof stompDriver>;
  amqp: Entry<typeof amqpDriver>;
  kafka: Entry<typeof kafkaDriver>;
  postgres: Entry<typeof postgresDriver>;
  sqlite: Entry<typeof sqliteDriver>;
  folder: Entry<typeof folderDriver>;
  mail: Entry<typeof mailDriver>;
  ftp: Entry<typeof ftpDriver>;
  ssh: Entry<typeof sshDriver>;
  web: Entry<typeof webDriver>;
};

/**
 * The one list of drivers. An endpoint gets the driver that its `driver` key names, or else the one for its URL's
 * scheme. A driver's code is loaded only if some endpoint has it.
 */
export const drivers: Drivers = {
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
