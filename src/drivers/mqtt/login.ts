/** What an endpoint and a `connect` step say, and the CONNECT packet that is made of both. */
import type { IConnectPacket } from 'mqtt-packet';
import { z } from 'zod';
import { StateglassError } from '../../errors.js';
import { duration, text, type Endpoint } from '../../symbols/index.js';
import { credentialsOf, credentialsShape, timingShape, tlsShape } from '../shared/messaging/index.js';

export const keepAlive = duration
  .refine(
    (time) => time % 1000 === 0 && time <= 65_535_000,
    'Write whole seconds with their unit, such as 30s, up to 65535s.',
  )
  .optional()
  .describe('The keep-alive in CONNECT, such as 30s. By default there is none. Pings keep to it.');

export const settings = z.strictObject({
  ...timingShape,
  ...tlsShape,
  ...credentialsShape,
  clientId: text.optional().describe("By default, the endpoint's name with a random ending."),
  keepAlive,
  pings: z
    .int()
    .min(1)
    .max(1000)
    .default(1)
    .describe('For `all`: how many pings in a row must bring nothing.'),
  version: z.literal(['3.1.1', '5', 5]).default('3.1.1'),
});

export type MqttEndpoint = Endpoint<z.output<typeof settings>>;

export interface Publication {
  readonly topic: string;
  readonly payload: string | Buffer;
  readonly qos: 0 | 1 | 2;
  readonly retain: boolean;
  readonly headers?: readonly [string, string][];
}

export interface Login {
  readonly clean: boolean;
  readonly clientId?: string | undefined;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
  /** In milliseconds. */
  readonly keepAlive?: number | undefined;
  readonly will?: Publication | undefined;
}

const NEVER_EXPIRES = 0xffffffff;

/** @internal */
export function connectPacket(
  endpoint: MqttEndpoint,
  protocolVersion: 4 | 5,
  login: Login & { clientId: string },
): IConnectPacket {
  const own = credentialsOf(endpoint);
  const { clientId, clean, will, user: username = own.user, password = own.password } = login;
  if (username === undefined && password !== undefined)
    throw new StateglassError(
      'INVALID_PROJECT',
      `The endpoint "${endpoint.name}" has a password and no user. Add "user".`,
    );
  return {
    cmd: 'connect',
    protocolVersion,
    keepalive: (login.keepAlive ?? endpoint.settings.keepAlive ?? 0) / 1000,
    clientId,
    clean,
    will,
    username,
    password: password === undefined ? undefined : Buffer.from(password),
    properties: clean ? undefined : { sessionExpiryInterval: NEVER_EXPIRES },
  };
}
