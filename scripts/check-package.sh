#!/usr/bin/env bash
# Installs Stateglass as a user would, from a tarball and from a git URL, and tries what arrives.
# `check-package.sh tarball` or `check-package.sh git` does one of the two, which otherwise run side by side.
# The git install takes the last commit.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
export PATH="$root/node_modules/.bin:$PATH"
export npm_config_audit=false npm_config_fund=false npm_config_prefer_offline=true

MAX_MEGABYTES=60

fail() {
  echo "check-package: $1" >&2
  exit 1
}

# Goes into a new folder that has the consumer's files, and installs $2 there.
install() {
  echo "== $1"
  cp -r "$root/test/fixtures/consumer" "$work/$1"
  cp "$root/examples/library/turnstile.js" "$work/$1"
  cd "$work/$1"
  npm install --loglevel=error "$2"
}

check_use() {
  node_modules/.bin/stateglass learn turnstile.js -o model.dot --report report.html
  grep -q 'push / turned' model.dot || fail 'the model lacks a transition'
  grep -q 'turned' report.html || fail 'the report lacks the model'
  node_modules/.bin/stateglass init --openapi swagger.yaml >/dev/null
  grep -q 'stars: 3' stateglass.yaml || fail 'the imported project lacks a body'
  node use.js
}

check_size() {
  local megabytes
  megabytes=$(du -sm node_modules | cut -f1)
  echo "The install takes $megabytes MB."
  [ "$megabytes" -le $MAX_MEGABYTES ] || fail "that is more than $MAX_MEGABYTES MB"
}

check_types() {
  mkdir -p node_modules/@types
  ln -s "$root/node_modules/@types/node" node_modules/@types/node
  tsc --module nodenext &
  tsc --module esnext --moduleResolution bundler
  wait $!
}

# The bundle runs in a context that has nothing of Node's.
check_bundle() {
  rolldown browser.js --platform browser --format iife --file bundle.js
  node -e 'vm.runInNewContext(fs.readFileSync("bundle.js", "utf8"))'
}

case ${1-both} in
  tarball)
    (cd "$root" && npm pack --loglevel=error --pack-destination "$work")
    publint run --strict "$work"/*.tgz
    install tarball "$work"/*.tgz
    check_use
    check_size
    check_types
    check_bundle
    echo 'The tarball works.'
    ;;
  git)
    install git "git+file://$root"
    check_use
    echo 'The git URL works.'
    ;;
  both)
    failed=()
    bash "$0" git &
    bash "$0" tarball || failed+=(tarball)
    wait $! || failed+=(git)
    # Their output is interleaved, so a success can be printed after a failure.
    [ ${#failed[@]} = 0 ] || fail "these installs failed: ${failed[*]}"
    ;;
  *) fail "give tarball or git, not $1" ;;
esac
