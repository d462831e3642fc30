#!/bin/sh
# Usage: learn.sh [options for stateglass learn]
# Starts a throwaway Gitea on a free port, and learns an organisation with its labels. Writes into out/gitea.
set -eu
main=$(cd "$(dirname "$0")/../.." && pwd)/dist/cli/main.js
stateglass() { node "$main" "$@"; }
command -v gitea >/dev/null || { echo 'This needs gitea on the PATH.' >&2; exit 2; }

home=$(mktemp -d) server=
trap '[ -z "$server" ] || { kill "$server"; wait "$server" || true; }; rm -rf "$home"' EXIT
trap 'exit 130' INT TERM
port=$(node -e "const s = net.createServer().listen(0, '127.0.0.1', () => { console.log(String(s.address().port)); s.close(); })")
url=http://127.0.0.1:$port

cat >"$home/app.ini" <<INI
WORK_PATH = $home
I_AM_BEING_UNSAFE_RUNNING_AS_ROOT = true

[server]
HTTP_ADDR = 127.0.0.1
HTTP_PORT = $port
OFFLINE_MODE = true
DISABLE_SSH = true

[database]
DB_TYPE = sqlite3
PATH = $home/gitea.db

[security]
INSTALL_LOCK = true

[cron.update_checker]
ENABLED = false
INI

# The log is shown only if something goes wrong.
quietly() { "$@" >>"$home/log" 2>&1 || { cat "$home/log" >&2; exit 1; }; }
quietly gitea -c "$home/app.ini" migrate
quietly gitea -c "$home/app.ini" admin user create --username learner --email learner@example.com \
  --random-password --must-change-password=false
API_TOKEN=$(gitea -c "$home/app.ini" admin user generate-access-token --username learner --scopes all --raw 2>>"$home/log" | tail -n 1)
export API_TOKEN
gitea -c "$home/app.ini" web >>"$home/log" 2>&1 &
server=$!
quietly curl --noproxy '*' --silent --fail --retry 60 --retry-delay 1 --retry-connrefused "$url/api/v1/version"

stateglass init out/gitea --force --openapi "$url/swagger.v1.json" --only '/orgs/{org}/labels'
stateglass learn out/gitea -o out/gitea/model.json --report out/gitea/report.html "$@"

echo "Organisations left on the server: $(curl --noproxy '*' --silent --header "Authorization: token $API_TOKEN" "$url/api/v1/orgs")"
