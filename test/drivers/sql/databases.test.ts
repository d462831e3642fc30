import { chmod } from 'node:fs/promises';
import { beforeAll, describe, expect, it } from 'vitest';
import { loadProject } from '../../../src/project/index.js';
import { testExamples } from '../../support/doc-examples.js';
import { describeWith } from '../../support/programs.js';
import { ask, projectOf } from '../../support/projects.js';
import { POSTGRES, usePostgres } from '../../support/servers/postgres.js';
import { useProgram } from '../../support/servers/program.js';
import { collectWarnings } from '../../support/warnings.js';
import { driverContract, yamlOf, type Contract } from '../contract.js';
import { inOrder, said } from '../steps.js';

const sql = (script: unknown, output?: string) => said({ sql: script }, output);
const ENDLESS = 'WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i + 1 FROM n)';

function behavesAsDatabase(title: string, url: () => string, refused: string, more: Partial<Contract> = {}) {
  const project = (settings = {}) => ({
    endpoints: { db: { url: url(), ...settings } },
    reset: [{ sql: 'CREATE TEMP TABLE t (id int PRIMARY KEY, v text)' }],
  });
  const ids = sql('SELECT id FROM t ORDER BY id', '${text}');

  driverContract(title, {
    project: () => ({
      endpoints: { db: { url: url(), rollback: true } },
      reset: [{ sql: 'CREATE TABLE box (v text)' }],
    }),
    put: [{ sql: 'INSERT INTO box VALUES (${value})' }],
    take: () => [{ sql: 'DELETE FROM box RETURNING v' }, { expect: '${count} == 1' }],
    value: '${row.v}',
    limits: { 'endless rows': [{ sql: `${ENDLESS} SELECT i, '${'x'.repeat(2000)}' AS x FROM n` }] },
    ...more,
  });

  it('gives rows to check and capture, and counts', async () => {
    expect(
      await inOrder(project(), [
        sql(`INSERT INTO t VALUES (1, 'a'), (2, NULL)`, '${status} ${count}'),
        [
          { sql: 'SELECT * FROM t ORDER BY id' },
          { expect: { json: [{ v: '@variable(v)@' }, { id: 2, v: null }] } },
        ],
        sql(`SELECT id FROM t WHERE v LIKE '%\${v}%'`, '${count}: ${row.id}'),
        sql('SELECT id FROM t WHERE id > 2', '${count} ${text}'),
        sql('SELECT count(*) AS n, 9007199254740993 AS big FROM t', '${text}'),
        sql('INSERT INTO t (id) VALUES (1)'),
        sql('DELETE FROM t', '${count}'),
      ]),
    ).toEqual(['INSERT 2', 'Ok', '1: 1', '0 []', '[{"n":2,"big":9007199254740993}]', refused, '2']);
  });

  it('reads and binds a 64-bit integer as a number', async () => {
    const rows = `(9007199254740993), (9007199254740992), (-9223372036854775808)`;
    const outputs = await inOrder(project(), [
      sql(`CREATE TEMP TABLE big (n bigint); INSERT INTO big VALUES ${rows}`),
      [{ sql: 'SELECT max(n) AS n FROM big' }, { set: { n: '${row.n}' } }],
      sql('SELECT n FROM big WHERE n + 0 = ${n}', '${text} ${typeOf(${row.n})} ${typeOf(${n})}'),
      sql('SELECT n FROM big WHERE n + 0 < ${n} ORDER BY n', '${body}'),
      [{ sql: 'SELECT max(n) AS n FROM big' }, { expect: { json: [{ n: '9007199254740993' }] } }],
    ]);
    expect(outputs.slice(2)).toEqual([
      '[{"n":9007199254740993}] number number',
      '[{"n":-9223372036854775808},{"n":9007199254740992}]',
      'Ok',
    ]);
  });

  it('binds a long decimal with its digits, and orders it as a number', async () => {
    const set = [{ set: { p: '${convertTo(0.12345678901234567891, number)}' } }];
    const outputs = await inOrder(project(), [
      set,
      sql('INSERT INTO t VALUES (1, ${p}) RETURNING v', '${row.v}'),
      sql(
        'SELECT id FROM t WHERE id * 0.5 >= ${p} AND ${p} < id * 0.5 AND v <> ${p} IS NOT NULL',
        '${count}',
      ),
    ]);
    expect(outputs).toEqual(['Ok', '0.12345678901234567891', '1']);
  });

  it('shows a step in code a 64-bit integer as text', async () => {
    const seen: unknown[] = [];
    const symbols = {
      read: [{ sql: 'SELECT 9007199254740993 AS n' }, ({ message }) => void seen.push(message.body)],
    };
    await ask(await loadProject({ version: 1, ...project(), symbols } as never), ['read']);
    expect(seen).toEqual([[{ n: '9007199254740993' }]]);
  });

  it('keeps all columns of one name, and warns once', async () => {
    const warnings = collectWarnings();
    const select = sql(`SELECT 1 AS id, 2 AS id_1, 3 AS id, 4 AS "__proto__", 5 AS id`, '${row}');
    const row = `{"id_2":1,"id_1":2,"id_3":3,"__proto__":4,"id":5}`;
    expect(await inOrder(project(), [select, select])).toEqual([row, row]);
    expect(warnings).toEqual([
      expect.stringContaining(`3 columns named "id". They are read as id_2, id_3, id,`),
    ]);
  });

  it('stops a script at a refusal, and undoes it with "transaction"', async () => {
    const files = {
      'twice.sql': '\uFEFFINSERT INTO t (id) VALUES (1);\r\nINSERT INTO t (id) VALUES (1);\r\nDELETE FROM t;',
    };
    const symbols = [sql({ file: 'twice.sql', transaction: true }), ids, sql({ file: 'twice.sql' }), ids];
    for (const rollback of [false, true])
      expect(await inOrder(project({ rollback }), symbols, files)).toEqual([
        refused,
        '[]',
        refused,
        '[{"id":1}]',
      ]);
  });

  it('holds a transaction between steps', async () => {
    const state = (script: string) => sql(script, '${transaction}');
    const outputs = await inOrder(project(), [
      state('BEGIN; INSERT INTO t (id) VALUES (1)'),
      state('ROLLBACK'),
      ids,
    ]);
    expect(outputs).toEqual(['open', 'idle', '[]']);
  });

  it('lets steps that run side by side take turns', async () => {
    const parallel = [1, 2, 3].map((id) => ({
      sql: { script: `INSERT INTO t (id) VALUES (${id})`, transaction: true },
    }));
    expect(await inOrder(project(), [[{ parallel }], sql('SELECT * FROM t', '${count}')])).toEqual([
      'Ok',
      '3',
    ]);
  });

  it('refuses a COMMIT under "rollback", and a value that would be cut at a NUL', async () => {
    await expect(inOrder(project({ rollback: true }), [sql('/**/ commit')])).rejects.toThrow(
      /COMMIT would break/,
    );
    await expect(inOrder({ ...project(), variables: { v: 'a\0b' } }, [sql('SELECT ${v}')])).rejects.toThrow(
      /NUL/,
    );
  });
}

describe('SQLite', () => {
  behavesAsDatabase('SQLite', () => 'sqlite:${tmpDir}/a b.db', 'Failed (error)');

  it.each([
    ['SELECT ${d} AS v', '0.33333333333333333333'],
    ['SELECT 1, ${d} AS v', '0.33333333333333333333'],
    ['SELECT ${d} BETWEEN 0 AND 1 AS v', '1'],
    ['SELECT 0.5 > (${d}) AS v', '1'],
    ['SELECT max(1, ${d}) AS v', '1'],
    ['SELECT column2 AS v FROM (VALUES (abs(1), ${d}))', '0.33333333333333333333'],
  ])('binds a long decimal in %s', async (script, output) => {
    const project = {
      endpoints: { db: 'sqlite::memory:' },
      variables: { d: '${convertTo(0.33333333333333333333, number)}' },
    };
    expect(await inOrder(project, [sql(script, '${row.v}')])).toEqual([output]);
  });

  it('tells an infinity from null', async () => {
    const select = sql('SELECT 9e999 AS a, NULL AS b', '${text}');
    expect(await inOrder({ endpoints: { db: 'sqlite::memory:' } }, [select])).toEqual([
      '[{"a":"Infinity","b":null}]',
    ]);
  });

  it('has the settings that the manual sets apart from those of the sqlite3 program', async () => {
    const outputs = await inOrder({ endpoints: { db: 'sqlite::memory:' } }, [
      sql('PRAGMA foreign_keys', '${row.foreign_keys}'),
      ...[
        'SELECT "text"',
        "SELECT soundex('a')",
        "SELECT 'a' REGEXP 'a'",
        'SELECT * FROM generate_series(1, 2)',
      ]
        .concat(
          ['fts4(a)', 'rtree(id, a, b)', 'fts5(a)'].map((module) => `CREATE VIRTUAL TABLE v USING ${module}`),
        )
        .map((script) => sql(script)),
    ]);
    expect(outputs).toEqual(['1', ...Array(6).fill('Failed (error)'), 'CREATE']);
  });

  it('ends a statement that never would, and works again after a reset', async () => {
    const endpoints = { db: { url: 'sqlite:${tmpDir}/a.db', timeout: '1s' } };
    const symbols = {
      spin: [{ sql: `BEGIN IMMEDIATE; ${ENDLESS} SELECT max(i) FROM n` }],
      make: [{ sql: 'CREATE TABLE t (a)' }],
    };
    const system = await (await projectOf(yamlOf({ endpoints, symbols }))).system();
    await system.reset();
    await expect(system.step('spin')).rejects.toMatchObject({ code: 'LIMIT_EXCEEDED' });
    await system.reset();
    expect(await system.step('make')).toBe('Ok');
    await system.close();
  });

  it('tells a file that is no database from a refusal', async () => {
    const asked = inOrder({ endpoints: { db: 'sqlite:a.txt' } }, [sql('SELECT * FROM t')], {
      'a.txt': 'text '.repeat(200),
    });
    await expect(asked).rejects.toMatchObject({
      code: 'FILE_ACCESS',
      message: expect.stringContaining('a.txt'),
    });
  });
});

describeWith([POSTGRES, 'openssl'], 'PostgreSQL', () => {
  const { url, certificate } = usePostgres();
  const at = (db: unknown) => ({ endpoints: { db } });
  beforeAll(async () => {
    const setUp = `CREATE ROLE ann LOGIN PASSWORD 'p@ss'; CREATE TABLE locked (id int)`;
    await ask(
      await loadProject({
        version: 1,
        ...at(url()),
        reset: [{ sql: setUp }],
        symbols: { a: [{ echo: '' }] },
      } as never),
      [],
    );
  });

  behavesAsDatabase('PostgreSQL', url, 'Failed (23505)', {
    hangUp: [{ sql: 'SELECT pg_terminate_backend(pg_backend_pid())' }],
    refused: (port) => at(url('postgres', port)),
    wrongPassword: (password) => at(url(`ann:${password}`)),
    badCertificate: () => at(`${url()}?sslmode=require`),
  });

  it('logs in with a password over TLS', async () => {
    const db = { url: url('ann:p%40ss'), tls: { ca: certificate.certFile } };
    const whoAmI = sql(
      'SELECT user AS me, ssl FROM pg_stat_ssl WHERE pid = pg_backend_pid()',
      '${row.me} ${row.ssl}',
    );
    expect(await inOrder(at(db), [whoAmI])).toEqual(['ann true']);
    await expect(inOrder(at(url('ann')), [whoAmI])).rejects.toThrow(/refused the credentials/);
  });

  it('checks the certificate for "servername", and not for the host', async () => {
    const named = (servername: string) =>
      at({ url: url().replace('127.0.0.1', 'localhost'), tls: { ca: certificate.certFile, servername } });
    expect(await inOrder(named('127.0.0.1'), [sql('SELECT 1')])).toEqual(['SELECT']);
    for (const other of ['db.test', '127.0.0.2'])
      await expect(inOrder(named(other), [sql('SELECT 1')])).rejects.toThrow('certificate problem');
  });

  it('does not take a misspelt "sslmode" for no TLS', async () => {
    await expect(inOrder(at(`${url()}?sslmode=true`), [sql('SELECT 1')])).rejects.toThrow(
      '"sslmode" is one of',
    );
  });

  it('sees a COMMIT after a comment that a lone CR ends', async () => {
    const db = { url: url(), rollback: true };
    await expect(inOrder(at(db), [sql('SELECT 1 -- one\r; COMMIT')])).rejects.toThrow('COMMIT would break');
  });

  it('tells the state of the transaction after a refusal, and warnings', async () => {
    const state = (script: string) =>
      said({ sql: script, ignoreFailure: true }, '${status} ${transaction} ${warning}');
    expect(
      await inOrder(
        at(url()),
        ['BEGIN', 'BEGIN', 'SELECT 1/0', 'COMMIT', 'COPY locked FROM STDIN'].map(state),
      ),
    ).toEqual(['BEGIN open ', 'BEGIN open 25001', '22012 aborted ', 'ROLLBACK idle ', '57014 idle ']);
  });

  it('keeps dates and decimals as the server writes them', async () => {
    const select = `SELECT date '2020-02-03' AS d, 1.50 AS n, '{"a":1}'::jsonb AS j, ARRAY[1] AS a`;
    expect(await inOrder(at(url()), [sql(select, '${row}')])).toEqual([
      '{"d":"2020-02-03","n":"1.50","j":{"a":1},"a":[1]}',
    ]);
  });

  it('keeps the numbers in JSON and in arrays exact', async () => {
    const doc = `jsonb_build_object('id', 1234567890123456789, 'p', 0.12345678901234567891)`;
    const select = `SELECT ${doc} AS b, ${doc}::json AS j, ARRAY[${doc}, NULL] AS bs, '{{1,9007199254740993}}'::int8[] AS ns`;
    const json = '{"p":0.12345678901234567891,"id":1234567890123456789}';
    expect(await inOrder(at(url()), [sql(select, '${row}')])).toEqual([
      `{"b":${json},"j":${json},"bs":[${json},null],"ns":[[1,9007199254740993]]}`,
    ]);
  });

  it('tells NaN and the infinities from null', async () => {
    const select = `SELECT 'NaN'::float8 AS a, 'Infinity'::float4 AS b, NULL AS c, '{-Infinity}'::float8[] AS d`;
    const checks = { json: [{ a: 'NaN', b: 'Infinity' }], that: '${row.b} > 5 && ${row.a} == NaN' };
    expect(await inOrder(at(url()), [sql(select, '${text}'), [{ expect: checks }]])).toEqual([
      '[{"a":"NaN","b":"Infinity","c":null,"d":["-Infinity"]}]',
      'Ok',
    ]);
  });

  describeWith(['pgbouncer'], 'behind PgBouncer', () => {
    const bouncer = useProgram(['port'], async ({ port }, folder) => {
      await chmod(folder, 0o755);
      const settings = [
        `listen_port = ${port}`,
        'listen_addr = 127.0.0.1',
        'unix_socket_dir =',
        'auth_file = users',
      ];
      return {
        run: ['pgbouncer', ...(process.getuid?.() === 0 ? ['-u', 'nobody'] : []), 'bouncer.ini'],
        files: {
          'bouncer.ini': `[databases]\n* = host=127.0.0.1 port=${new URL(url()).port}\n[pgbouncer]\n${settings.join('\n')}\n`,
          users: '"postgres" "right"\n',
        },
      };
    });
    const through = (password: string) =>
      at({ url: url(`postgres:${password}`, bouncer.ports.port), timeout: '500ms' });

    it('connects, and still ends a statement at the timeout', async () => {
      const symbols = [sql('SELECT 1'), sql('SELECT pg_sleep(60)'), sql('SHOW statement_timeout', '${text}')];
      expect(await inOrder(through('right'), symbols)).toEqual([
        'SELECT',
        'Failed (57014)',
        '[{"statement_timeout":"0"}]',
      ]);
    });

    it('names a wrong password', async () => {
      await expect(inOrder(through('wrong'), [sql('SELECT 1')])).rejects.toThrow('refused the credentials');
    });
  });

  it('answers a wait for a lock with 57014, and keeps the connection', async () => {
    const endpoints = { a: url(), b: { url: url(), timeout: '500ms' } };
    const read = said({ sql: 'SELECT * FROM locked', endpoint: 'b' });
    const holder = (script: string) => said({ sql: script, endpoint: 'a' });
    const outputs = await inOrder({ endpoints }, [
      holder('BEGIN; LOCK locked'),
      read,
      holder('COMMIT'),
      read,
    ]);
    expect(outputs).toEqual(['LOCK', 'Failed (57014)', 'COMMIT', 'SELECT']);
  });

  it('cancels a statement that is still running when its query ends', async () => {
    const sleeping = `SELECT pid FROM pg_stat_activity WHERE wait_event = 'PgSleep'`;
    const look = [{ sql: sleeping, endpoint: 'b' }, { expect: '${count} == 1' }];
    const symbols = {
      sleep: [
        { async: [{ sql: 'SELECT pg_sleep(3000)', endpoint: 'a' }] },
        { wait: { until: look, timeout: '60s' } },
      ],
      look,
    };
    const endpoints = { a: { url: url(), timeout: '1h' }, b: url() };
    expect(await ask(await projectOf(yamlOf({ endpoints, symbols })), ['sleep'], ['look'])).toEqual([
      ['Ok'],
      ['Failed (2)'],
    ]);
  });

  testExamples('docs/drivers/sql.md', {
    adapt: (yaml) => yaml.replaceAll('postgres://postgres@127.0.0.1/postgres', url()),
  });
});
