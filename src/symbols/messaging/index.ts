/** The one shape of `send` and `receive`, and what else the drivers of protocols share; see docs/messaging.md. */
export {
  bodyShape,
  compileBody,
  compileHeaders,
  headersShape,
  messageFields,
  messageOfBytes,
} from './body.js';
export { collected, compileSummary } from './collected.js';
export {
  badFrame,
  credentialsOf,
  MESSAGE_LIMIT,
  refuseLineBreak,
  tooLarge,
  wrongCredentials,
} from './errors.js';
export { compileFramedBody, framing, Framer, type Framing } from './framing.js';
export { ended, Mailbox, timingShape, type Timing } from './mailbox.js';
export { defineReceive, receive, type Receiver } from './receive.js';
export {
  addressOf,
  connected,
  connectSocket,
  hangUp,
  tlsOptions,
  tlsShape,
  type TlsSettings,
} from './socket.js';
export { SILENCE, within } from './within.js';
