#!/bin/sh
# Usage: server.sh FOLDER PORT [options for postgres]
# Makes a throwaway PostgreSQL in FOLDER, and runs it on 127.0.0.1.
set -eu
folder=$1 port=$2
shift 2
cd "$folder"

# Debian and Ubuntu keep the server's programs off PATH.
for bin in /usr/lib/postgresql/*/bin; do PATH=$bin:$PATH; done

# PostgreSQL will not run as root.
as=
if [ "$(id -u)" = 0 ]; then
  chown -R postgres .
  as='setpriv --reuid=postgres --regid=postgres --init-groups'
fi

$as initdb -D data -U postgres -A trust -E UTF8 --no-locale --no-sync >/dev/null
exec $as postgres -D data -h 127.0.0.1 -p "$port" -k '' -F "$@"
