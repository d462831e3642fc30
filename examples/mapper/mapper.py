"""A mapper for SQLite's locking protocol, as two clients of one database see it.

    stateglass learn --exec 'python3 mapper.py' --inputs a.begin,a.read,a.write,a.commit,b.begin,b.read,b.write,b.commit

A mapper has three jobs: it turns an abstract input into a real action, turns the real result into one of a few abstract
outputs, and puts the system back to its start when it reads "reset".
"""
import os
import sqlite3
import sys
import tempfile

STATEMENTS = {
    "begin": "BEGIN",
    "read": "SELECT n FROM counter",
    "write": "UPDATE counter SET n = n + 1",
    "commit": "COMMIT",
}


def connect(path):
    # With no timeout, a client is refused at once where it would wait for a lock.
    client = sqlite3.connect(path, timeout=0, isolation_level=None)
    client.execute("PRAGMA synchronous = OFF")
    return client


def answer(clients, symbol):
    name, action = symbol.split(".")
    try:
        clients[name].execute(STATEMENTS[action]).fetchall()
    except sqlite3.OperationalError as error:
        print(f"{symbol}: {error}", file=sys.stderr)  # stderr is a log; --verbose shows it
        return "locked" if "locked" in str(error) else "refused"
    return "ok"  # and not the counter's value, which would make the states endless


def main():
    # Each worker runs its own copy of this program, and so has its own database.
    with tempfile.TemporaryDirectory() as folder:
        clients = {name: connect(os.path.join(folder, "locks.db")) for name in "ab"}
        clients["a"].execute("CREATE TABLE counter AS SELECT 0 AS n")
        for line in sys.stdin:
            symbol = line.strip()
            if symbol == "reset":
                for client in clients.values():
                    client.rollback()
                output = "ok"
            else:
                output = answer(clients, symbol)
            print(output, flush=True)  # without the flush, the line would stay in a buffer
        for client in clients.values():
            client.close()


if __name__ == "__main__":
    main()
