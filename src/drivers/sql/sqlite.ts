/** SQLite, compiled to WebAssembly and run in this thread. */
import { createContext, Script } from 'node:vm';
import type { Database as Handle, Statement as Prepared } from 'node-sqlite3-wasm';
import { messageOf, StateglassError } from '../../errors.js';
import { isExact, readNumber, toText, type ExactNumber } from '../../expressions/index.js';
import { importOptional } from '../../optional.js';
import type { Endpoint } from '../../symbols/index.js';
import { localPath, Refusal } from '../shared/hosts/index.js';
import { MESSAGE_LIMIT, tooLarge } from '../shared/messaging/index.js';
import type { Statement, Value } from './script.js';
import type { Database, Opener, Result } from './session.js';

/** What a row is taken to weigh beside its values, so that the limit of a result also bounds its rows. */
const ROW_SIZE = 32;
/** The library words these as it does a refused statement, but they are no answer to one. */
const BROKEN_FILE =
  /^(unable to open database file|file is not a database|database disk image|disk I\/O error)/;

export async function sqliteOpener(endpoint: Endpoint<{ readonly timeout: number }>): Promise<Opener> {
  const library = (await importOptional('node-sqlite3-wasm', () => import('node-sqlite3-wasm'))).default;
  const path = endpoint.url.pathname === ':memory:' ? ':memory:' : localPath(endpoint);
  const timed = timeLimit(endpoint.settings.timeout);
  const unusable = (cause: unknown): Error => {
    const message = `${path} cannot be used as a database: ${messageOf(cause)}. Is it one, and not in WAL mode?`;
    return new StateglassError('FILE_ACCESS', message, { cause });
  };
  return (): Database => {
    let handle: Handle;
    try {
      handle = new library.Database(path);
    } catch (cause) {
      throw new StateglassError('FILE_ACCESS', `${messageOf(cause)}. Does its folder exist?`, { cause });
    }
    return {
      get transaction() {
        return handle.inTransaction ? 'open' : 'idle';
      },
      close: () => handle.close(),
      execute(statement) {
        let prepared: Prepared | undefined;
        try {
          prepared = handle.prepare(statement.text);
          return timed(() => resultOf(handle, prepared!, statement));
        } catch (thrown) {
          if (!(thrown instanceof library.SQLite3Error)) throw thrown;
          throw BROKEN_FILE.test(thrown.message) ? unusable(thrown) : new Refusal('error', thrown.message);
        } finally {
          finalize(prepared);
        }
      },
    };
  };
}

function resultOf(handle: Handle, prepared: Prepared, { text, words, values }: Statement): Result {
  const columns = numberColumns(prepared);
  const cells: unknown[][] = [];
  let size = 0;
  for (const found of prepared.iterate(values.map((value, index) => bindable(value, index + 1, text)))) {
    const row = Object.values(found).map(plain);
    size += row.reduce<number>((sum, value) => sum + toText(value).length, ROW_SIZE);
    if (size > MESSAGE_LIMIT) throw tooLarge('The result');
    cells.push(row);
  }
  // A statement that gives no rows leaves changes() as the last write left it.
  const writes = /^(WITH .* )?(INSERT|UPDATE|DELETE|REPLACE INTO)\b/.test(words);
  const count = writes ? Number(handle.get('SELECT changes() AS count')!.count) : cells.length;
  return { command: words.split(' ')[0]!, columns, cells, count, warning: '' };
}

/**
 * The library gives rows only as objects, in which a column hides an earlier one of its name. This has it use the
 * columns' numbers as keys, and gives their names.
 */
function numberColumns(prepared: Prepared): string[] {
  const internal = prepared as Prepared & { _getColumnNames: () => string[] };
  const names = internal._getColumnNames();
  internal._getColumnNames = () => Object.keys(names);
  return names;
}

/**
 * SQLite has 64-bit integers, and no other exact numbers. As text, such a number keeps its digits, and a column converts
 * it by its type. But in an expression any text is greater than any number, so there it is a double.
 */
function bindable(value: Value, position: number, statement: string): Exclude<Value, ExactNumber> | bigint {
  if (!isExact(value)) return value;
  const integer = value.integerIn(-(2n ** 63n), 2n ** 63n - 1n);
  return integer ?? (isColumnValue(position, statement) ? String(value) : Number(value));
}

/** Whether the parameter stands alone as an item of `VALUES` or of `SELECT`, or after `name =` or `name <>`. */
function isColumnValue(position: number, statement: string): boolean {
  const [before = '', after = ''] = statement.split(new RegExp(String.raw`\?${position}\b`));
  if (!/^\s*(?:$|[,)]|(?!BETWEEN|IN\b|NOT\b)[a-z])/i.test(after)) return false;
  const start = before.trimEnd();
  if (/(?:[\w"]\s*(?:==?|!=|<>)|\bSELECT)$/i.test(start.slice(-64))) return true;
  const [, keyword = '', list = ''] = /^[^]*\b(VALUES|SELECT)\b([^]*[(,])$/i.exec(start) ?? [];
  const depth = list.split('(').length - list.split(')').length;
  return keyword !== '' && depth === (/VALUES/i.test(keyword) ? 1 : 0);
}

function plain(value: unknown): unknown {
  if (value instanceof Uint8Array) return Buffer.from(value).toString('hex');
  return typeof value === 'bigint' ? readNumber(String(value)) : value;
}

function finalize(prepared: Prepared | undefined): void {
  try {
    prepared?.finalize();
  } catch {
    // It repeats the error of the statement.
  }
}

/** The library has no way to interrupt a statement, and no timer fires while one runs. But `vm` can end it. */
function timeLimit(timeout: number): <T>(work: () => T) => T {
  const [script, context] = [new Script('work()'), createContext()];
  return <T>(work: () => T): T => {
    context.work = work;
    try {
      return script.runInContext(context, { timeout: Math.max(1, Math.ceil(timeout)) }) as T;
    } catch (thrown) {
      if ((thrown as NodeJS.ErrnoException).code !== 'ERR_SCRIPT_EXECUTION_TIMEOUT') throw thrown;
      throw new StateglassError(
        'LIMIT_EXCEEDED',
        `The statement ran past the limit of ${timeout} ms ("timeout").`,
      );
    }
  };
}
