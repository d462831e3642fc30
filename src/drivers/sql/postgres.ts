/** PostgreSQL through one `pg.Client` for each query. Unlike a pool, a client never connects again. */
import { connect } from 'node:net';
import { unescape } from 'node:querystring';
import type pg from 'pg';
import { messageOf, StateglassError } from '../../errors.js';
import { isExact } from '../../expressions/index.js';
import { importOptional } from '../../optional.js';
import type { Endpoint } from '../../symbols/index.js';
import { closed, Refusal, replyWithin } from '../shared/hosts/index.js';
import {
  addressOf,
  connected,
  credentialsOf,
  hangUp,
  MESSAGE_LIMIT,
  tlsOptions,
  tooLarge,
  warnOfReplacedLogin,
  warnOfUnusedTlsKeys,
  within,
  wrongCredentials,
  type TlsSettings,
} from '../shared/messaging/index.js';
import { readerOf } from './postgres-values.js';
import type { Statement } from './script.js';
import type { Database, Opener, Result } from './session.js';

interface Settings extends TlsSettings {
  readonly timeout: number;
  readonly user?: string | undefined;
  readonly password?: string | undefined;
}

/** The server ends a statement at the timeout. It has this much longer to say so. */
const GRACE = 5000;
const CANCEL_REQUEST = 80_877_102;
const PLAIN_MODES = ['disable', 'allow', 'prefer'];
const SECURE_MODES = ['require', 'verify-ca', 'verify-full'];

export async function postgresOpener(endpoint: Endpoint<Settings>): Promise<Opener> {
  const { Client, types } = (await importOptional('pg', () => import('pg'))).default;
  const { url, settings } = endpoint;
  const stranger = [...url.searchParams.keys()].find((key) => key !== 'sslmode');
  if (stranger !== undefined)
    throw new StateglassError('INVALID_PROJECT', `The URL may have "sslmode", but not "${stranger}".`);
  const mode = url.searchParams.get('sslmode') ?? 'disable';
  const modes = [...PLAIN_MODES, ...SECURE_MODES];
  if (!modes.includes(mode))
    throw new StateglassError(
      'INVALID_PROJECT',
      `"sslmode" is one of ${modes.join(', ')}, and not "${mode}".`,
    );
  const secure = settings.tls !== undefined || SECURE_MODES.includes(mode);
  warnOfReplacedLogin(endpoint);
  warnOfUnusedTlsKeys(endpoint);
  const address = addressOf(url, 5432);
  let serverKeepsTime = true;
  const open: Opener = async (query) => {
    const sendsTimeout = serverKeepsTime;
    const client = new Client({
      ...address,
      ...credentialsOf(endpoint),
      database: unescape(url.pathname.slice(1)),
      ssl: secure && tlsOptions(endpoint),
      statement_timeout: sendsTimeout && Math.ceil(settings.timeout),
      application_name: 'stateglass',
      types: { getTypeParser: () => String },
    });
    const database = new Postgres(client, types, settings.timeout, sendsTimeout);
    try {
      await connected(client.connect(), query.signal);
      return database;
    } catch (thrown) {
      client.connection.stream.destroy();
      const { code = '' } = thrown as { code?: string };
      // A pooler such as PgBouncer refuses the setting. `SET` would outlast us on a connection that it shares.
      if (sendsTimeout && /\bstatement_timeout\b/.test(messageOf(thrown))) {
        serverKeepsTime = false;
        return open(query);
      }
      if (code.startsWith('28') || /password must be|authentication failed/i.test(messageOf(thrown)))
        throw wrongCredentials(endpoint, code ? messageOf(thrown) : 'it asks for a password.');
      if (!['57P03', '53300'].includes(code)) throw thrown; // starting up; too many connections
      const message = `The endpoint "${endpoint.name}" cannot be reached: ${messageOf(thrown)}`;
      throw new StateglassError('SYSTEM_UNREACHABLE', message, { cause: thrown });
    }
  };
  return open;
}

class Postgres implements Database {
  readonly #client: pg.Client;
  readonly #types: typeof pg.types;
  readonly #timeout: number;
  /** If not, a statement is cancelled from here at the timeout. */
  readonly #serverKeepsTime: boolean;
  readonly #ended: Promise<unknown>;
  #isClosed = false;
  #isBusy = false;
  #warning = '';

  constructor(client: pg.Client, types: typeof pg.types, timeout: number, serverKeepsTime: boolean) {
    [this.#client, this.#types, this.#timeout, this.#serverKeepsTime] = [
      client,
      types,
      timeout,
      serverKeepsTime,
    ];
    this.#ended = new Promise((resolve) => client.once('end', () => resolve((this.#isClosed = true))));
    client.on('error', () => (this.#isClosed = true));
    client.on('notice', ({ code = '' }) => {
      if (code !== '00000') this.#warning = code;
    });
  }

  get transaction(): Database['transaction'] {
    const status = this.#isClosed ? 'I' : this.#client.getTransactionStatus();
    return status === 'T' ? 'open' : status === 'E' ? 'aborted' : 'idle';
  }

  async execute(statement: Statement): Promise<Result> {
    if (this.#isClosed) throw closed();
    const { stream } = this.#client.connection;
    const abandon = (): unknown => ((this.#isClosed = true), stream.destroy());
    let size = 0;
    const measure = (chunk: Buffer): unknown => (size += chunk.length) > MESSAGE_LIMIT && abandon();
    [this.#warning, this.#isBusy] = ['', true];
    stream.on('data', measure);
    let cancelled: Promise<void> | undefined;
    const timer = this.#serverKeepsTime
      ? undefined
      : setTimeout(() => void (cancelled = this.#cancel()), this.#timeout);
    try {
      const result = await replyWithin(this.#ask(statement), this.#timeout + GRACE, abandon);
      if (size > MESSAGE_LIMIT) throw tooLarge('The result');
      if (result instanceof Refusal) throw result;
      const { command, fields, rows, rowCount } = result;
      const readers = fields.map(({ dataTypeID }) => readerOf(dataTypeID, this.#types));
      const cells = rows.map((row) =>
        row.map((text, index) => (text === null ? null : readers[index]!(text))),
      );
      const columns = fields.map(({ name }) => name);
      return { command, columns, cells, count: rowCount ?? rows.length, warning: this.#warning };
    } finally {
      clearTimeout(timer);
      await cancelled; // or it could hit the next statement
      stream.off('data', measure);
      this.#isBusy = false;
    }
  }

  /** The server closes its side only when its process has ended, so no lock of ours outlasts this. */
  async close(): Promise<void> {
    if (this.#isBusy) await this.#cancel();
    if (this.#isBusy) await hangUp(this.#client.connection.stream, this.#timeout);
    else await within(this.#client.end(), this.#timeout);
    this.#client.connection.stream.destroy();
  }

  /** An error comes before the message that tells the transaction's state, so this waits for the latter. */
  async #ask({ text, values }: Statement): Promise<pg.QueryArrayResult<(string | null)[]> | Refusal> {
    const bound = values.map((value) => (isExact(value) ? String(value) : value));
    const ready = new Promise<void>((resolve) => this.#client.once('drain', resolve));
    try {
      return await this.#client.query({ text, values: bound, rowMode: 'array' });
    } catch (thrown) {
      await Promise.race([ready, this.#ended]);
      const { code, message } = thrown as pg.DatabaseError;
      return this.#isClosed || code === undefined ? closed() : new Refusal(code, message);
    }
  }

  /** A statement that waits for a lock does not notice that its connection has gone, and would run on. */
  async #cancel(): Promise<void> {
    const { host, port, processID, secretKey } = this.#client as pg.Client &
      Record<'processID' | 'secretKey', number>;
    const request = Buffer.alloc(16);
    for (const [index, word] of [16, CANCEL_REQUEST, processID, secretKey].entries())
      request.writeInt32BE(word, 4 * index);
    const socket = connect({ host, port }).on('error', () => undefined);
    socket.write(request);
    // The server closes the connection. If we do that first, PgBouncer drops the request, and 1.18 even crashes.
    await within(new Promise((resolve) => socket.once('close', resolve).resume()), GRACE);
    socket.destroy();
  }
}
