import { useProgram } from './program.js';

/** Debian's own wrapper would change to another user and use the system's folders. */
export const RABBITMQ = '/usr/lib/rabbitmq/bin/rabbitmq-server';

/** RabbitMQ with AMQP 1.0, STOMP, and STOMP over a WebSocket at /ws. It takes long to start, so share it. */
export function useRabbitMq() {
  const names = useProgram(['epmd'], ({ epmd }) => ({
    run: ['epmd', '-address', '127.0.0.1', '-port', epmd],
  }));
  return useProgram(['amqp', 'stomp', 'web', 'nodes'], ({ amqp, stomp, web, nodes }, folder) => ({
    run: [RABBITMQ],
    files: {
      plugins: '[rabbitmq_stomp,rabbitmq_web_stomp,rabbitmq_amqp1_0].',
      'rabbitmq.conf': [
        `listeners.tcp.1 = 127.0.0.1:${amqp}`,
        `stomp.listeners.tcp.1 = 127.0.0.1:${stomp}`,
        `web_stomp.tcp.ip = 127.0.0.1\nweb_stomp.tcp.port = ${web}`,
        'distribution.listener.interface = 127.0.0.1\n',
      ].join('\n'),
    },
    env: {
      HOME: folder,
      ERL_EPMD_PORT: names.ports.epmd,
      RABBITMQ_NODENAME: 'test@localhost',
      RABBITMQ_DIST_PORT: nodes,
      RABBITMQ_CONFIG_FILE: `${folder}/rabbitmq.conf`,
      RABBITMQ_ENABLED_PLUGINS_FILE: `${folder}/plugins`,
      RABBITMQ_MNESIA_BASE: `${folder}/db`,
      RABBITMQ_LOG_BASE: `${folder}/log`,
      RABBITMQ_SERVER_ADDITIONAL_ERL_ARGS: '-start_epmd false',
    },
  }));
}
