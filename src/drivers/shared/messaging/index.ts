/** The one shape of `send` and `receive`, and what else the drivers of protocols share; see docs/messaging.md. */
export {
  bodyOnly,
  bodyShape,
  compileBody,
  compileHeaders,
  headersShape,
  messageFields,
  messageOfBytes,
  showBody,
} from './body.js';
export { collected, compileSummary } from './collected.js';
export {
  badFrame,
  credentialsOf,
  credentialsShape,
  MESSAGE_LIMIT,
  refuseLineBreak,
  tooLarge,
  wrongCredentials,
} from './errors.js';
export { compileFramedBody, framing, Framer, type Framing } from './framing.js';
export { ended, flood, FLOOD_LIMIT, Mailbox, timingShape, type Timing } from './mailbox.js';
export {
  compileTaking,
  DEFAULT_QUIET,
  defineReceive,
  receive,
  receiveShape,
  type Receiver,
} from './receive.js';
export { withAllHeaders } from './repeated-headers.js';
export {
  accept,
  Client,
  isClient,
  listenShape,
  onChannel,
  receiveOnChannel,
  Server,
  unsent,
  type Channel,
  type Side,
} from './sides.js';
export {
  addressOf,
  connected,
  connectSocket,
  hangUp,
  listenOn,
  serverTlsOptions,
  tlsOptions,
  tlsShape,
  type TlsSettings,
} from './socket.js';
export { Heartbeat, noteError, pump } from './stream.js';
export {
  warnOfLoginInUrl,
  warnOfReplacedLogin,
  warnOfUnusedLogin,
  warnOfUnusedTls,
  warnOfUnusedTlsKeys,
} from './unused.js';
export { warnOfEndpoint } from '../warnings.js';
export { openStream, prepareStream } from './websocket.js';
export { abortable, LONGEST_DELAY, SILENCE, within } from './within.js';
