# The states of a PostgreSQL transaction. Learn them with: stateglass learn examples/postgres
#
# PostgreSQL reports three states to a client: idle, in a transaction, and aborted. These inputs tell nine apart:
# - idle (1), where a savepoint is refused with 25P01;
# - in a transaction (5): just begun; after a query or after a savepoint, where it is too late to ask for
#   "serializable" (25001); and serializable, with or without a savepoint, where asking again does no harm;
# - aborted (3), where all is refused with 25P02 and COMMIT answers ROLLBACK: with no savepoint, or with one that
#   leads back to either kind of transaction.
version: 1
start:
  run: sh server.sh ${tmpDir} ${port}
  ready: { log: ready to accept connections }
  timeout: 2m
endpoints:
  db: postgres://postgres@127.0.0.1:${port}/postgres
# Each query has a new connection, and these statements leave nothing behind, so there is nothing to reset.
symbols:
  begin:
    steps: [{ sql: BEGIN, errorOutput: '${status}' }]
    output: ${status}
  select:
    steps: [{ sql: SELECT 1, errorOutput: '${status}' }]
    output: ${status}
  divide by zero:
    steps: [{ sql: SELECT 1 / 0, errorOutput: '${status}' }]
    output: ${status}
  savepoint:
    steps: [{ sql: SAVEPOINT s, errorOutput: '${status}' }]
    output: ${status}
  rollback to savepoint:
    steps: [{ sql: ROLLBACK TO s, errorOutput: '${status}' }]
    output: ${status}
  serializable:
    steps: [{ sql: SET TRANSACTION ISOLATION LEVEL SERIALIZABLE, errorOutput: '${status}' }]
    output: ${status}
  commit:
    steps: [{ sql: COMMIT, errorOutput: '${status}' }]
    output: ${status}
