/** Tells apart what networks throw: the system's answer, an error that may pass, and one that will not. */
import { messageOf, StateglassError } from '../errors.js';

const UNREACHABLE: Readonly<Record<string, string>> = {
  ECONNREFUSED: 'the connection was refused. Is the system running?',
  ENOTFOUND: 'its host name is not known.',
  EAI_AGAIN: 'its host name could not be looked up.',
  EHOSTUNREACH: 'there is no route to its host.',
  ENETUNREACH: 'there is no route to its network.',
  EADDRNOTAVAIL: 'no local address is free for the connection.',
  ETIMEDOUT: 'connecting timed out.',
  UND_ERR_CONNECT_TIMEOUT: 'connecting timed out.',
};
const CLOSED = new Set(['ECONNRESET', 'EPIPE', 'UND_ERR_SOCKET']);
const BAD_CERTIFICATE = /CERT|^UNABLE_TO_VERIFY_LEAF_SIGNATURE$/;

/** Whether `thrown` says that the other side closed the connection, which is a failure and no error. */
export function wasClosed(thrown: unknown): boolean {
  return codesOf(thrown).some((code) => CLOSED.has(code));
}

/** `thrown` as an error about `subject`, such as `The endpoint "api"`. One of ours stays as it is. */
export function systemError(thrown: unknown, subject: string): StateglassError {
  if (thrown instanceof StateglassError) return thrown;
  const codes = codesOf(thrown);
  const reason = codes.map((code) => UNREACHABLE[code]).find((known) => known !== undefined);
  const options = { cause: thrown };
  if (reason)
    return new StateglassError('SYSTEM_UNREACHABLE', `${subject} cannot be reached: ${reason}`, options);
  const what = codes.some((code) => BAD_CERTIFICATE.test(code)) ? 'has a certificate problem' : 'broke';
  const code = wasClosed(thrown) ? 'SYSTEM_UNREACHABLE' : 'SYSTEM_ERROR';
  return new StateglassError(code, `${subject} ${what}: ${messageOf(thrown)}`, options);
}

/** Libraries wrap the socket's error, so the causes are searched too. */
function codesOf(thrown: unknown, depth: number = 4): string[] {
  if (!(thrown instanceof Error) || depth === 0) return [];
  const { code } = thrown as { code?: unknown };
  const inner: unknown[] = thrown instanceof AggregateError ? thrown.errors : [thrown.cause];
  return [
    ...(typeof code === 'string' ? [code] : []),
    ...inner.flatMap((cause) => codesOf(cause, depth - 1)),
  ];
}
