/** Scripts and transactions, on top of a database that runs one statement at a time. */
import { StateglassError } from '../../errors.js';
import { toText, withPlainNumbers, type Message } from '../../expressions/index.js';
import type { Query } from '../../symbols/index.js';
import { Refusal } from '../shared/hosts/index.js';
import { toObjects, type Rows } from './rows.js';
import type { Statement } from './script.js';

export interface Result extends Rows {
  /** What the database did, such as INSERT. */
  readonly command: string;
  /** The rows that were given or changed. */
  readonly count: number;
  readonly warning: string;
}

export interface Database {
  /** Throws a `Refusal` for what the database will not do. */
  execute(statement: Statement): Result | Promise<Result>;
  readonly transaction: 'idle' | 'open' | 'aborted';
  /** Ends the connection, and with it any open transaction. */
  close(): unknown;
}

export type Opener = (query: Query) => Database | Promise<Database>;

const CONTROLS_TRANSACTION =
  /^(BEGIN|START|COMMIT|END|ROLLBACK|ABORT|SAVEPOINT|RELEASE|PREPARE TRANSACTION)\b/;

export class Session {
  readonly #database: Database;
  readonly #rollsBack: boolean;

  constructor(database: Database, rollsBack: boolean) {
    this.#database = database;
    this.#rollsBack = rollsBack;
  }

  /** Runs `statements` up to the first that is refused. */
  async run(statements: readonly Statement[], asOne: boolean, query: Query): Promise<Message> {
    const control = statements.find(({ words }) => CONTROLS_TRANSACTION.test(words));
    if (control && (asOne || this.#rollsBack)) {
      const setting = asOne ? 'transaction: true' : 'rollback: true';
      const message = `${control.words.split(' ')[0]} would break the transaction that "${setting}" holds open.`;
      throw new StateglassError('INVALID_PROJECT', message);
    }
    const all = async (): Promise<Result> => {
      let result: Result | undefined;
      for (const statement of statements) {
        query.signal.throwIfAborted();
        query.trace('sent', () => [statement.text, ...statement.values.map(toText)].join('\n  with '));
        const one = async (): Promise<Result> => this.#database.execute(statement);
        // Without a savepoint, one refusal would make PostgreSQL refuse all that follows in our transaction.
        result = await (this.#rollsBack && !asOne ? this.#atomically(one) : one());
      }
      return result!;
    };
    try {
      if (this.#rollsBack && this.#database.transaction === 'idle') await this.#say('BEGIN');
      const { command, count, warning, ...result } = await (asOne ? this.#atomically(all) : all());
      const rows = toObjects(result, query);
      const fields = { row: rows[0], count, warning, ...this.#state };
      return withPlainNumbers({ status: command, body: rows, fields });
    } catch (thrown) {
      if (!(thrown instanceof Refusal)) throw thrown;
      throw new Refusal(thrown.status, thrown.message, { count: 0, warning: '', ...this.#state });
    }
  }

  close(): unknown {
    return this.#database.close();
  }

  get #state(): { transaction: string } {
    return { transaction: this.#database.transaction };
  }

  async #atomically(work: () => Promise<Result>): Promise<Result> {
    const nested = this.#database.transaction !== 'idle';
    await this.#say(nested ? 'SAVEPOINT stateglass' : 'BEGIN');
    try {
      const result = await work();
      await this.#say(nested ? 'RELEASE stateglass' : 'COMMIT');
      return result;
    } catch (thrown) {
      if (this.#database.transaction !== 'idle')
        await this.#say(...(nested ? ['ROLLBACK TO stateglass', 'RELEASE stateglass'] : ['ROLLBACK']));
      throw thrown;
    }
  }

  async #say(...commands: string[]): Promise<void> {
    for (const text of commands) await this.#database.execute({ text, words: text, values: [] });
  }
}
