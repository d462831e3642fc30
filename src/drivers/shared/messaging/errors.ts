/** The errors that all drivers word alike. What a socket throws is sorted by `systemError`. */
import { StateglassError } from '../../../errors.js';
import { percentDecoded } from '../../../escapes.js';
import type { Endpoint } from '../../../symbols/driver.js';
import { text } from '../../../symbols/schemas.js';

/** The most bytes in one message or frame. */
export const MESSAGE_LIMIT = 16 * 2 ** 20;

export function tooLarge(what: string = 'A message'): StateglassError {
  return new StateglassError(
    'LIMIT_EXCEEDED',
    `${what} is larger than the limit of ${MESSAGE_LIMIT / 2 ** 20} MB.`,
  );
}

/** `detail` is what the server said. */
export function wrongCredentials({ name }: Pick<Endpoint, 'name'>, detail: string): StateglassError {
  return new StateglassError('SYSTEM_ERROR', `The endpoint "${name}" refused the credentials: ${detail}`);
}

export function badFrame(protocol: string, detail: string): StateglassError {
  return new StateglassError('SYSTEM_ERROR', `The system sent something that is not ${protocol}: ${detail}`);
}

/** Gives `value` back, unless it could end its line and so start another command. The value is not quoted. */
export function refuseLineBreak(value: string, what: string = 'A value'): string {
  if (!/[\r\n\0]/.test(value)) return value;
  throw new StateglassError(
    'SYSTEM_ERROR',
    `${what} holds a line break or a NUL, which could start a second command.`,
  );
}

/** Add `password` to the driver's `secrets`. */
export const credentialsShape = { user: text.optional(), password: text.optional() };

export interface Credentials {
  readonly user?: string | undefined;
  readonly password?: string | undefined;
}

/** The user and the password of an endpoint: its settings of those names, or else what its URL has. */
export function credentialsOf({ url, settings }: Endpoint<Credentials>): {
  user: string | undefined;
  password: string | undefined;
} {
  return { user: settings.user ?? decode(url.username), password: settings.password ?? decode(url.password) };
}

const decode = (part: string): string | undefined => percentDecoded(part) || undefined;
