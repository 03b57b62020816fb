#!/usr/bin/env bash
# Runs `npm test` on other versions of Node, and passes its arguments on. NODES names them; they come from fnm or micromamba.
set -euo pipefail
cd "$(dirname "$0")/.."

with_node() {
  local version=$1 prefix=${TMPDIR:-/tmp}/hwap-node-$1
  shift
  if command -v fnm >/dev/null; then
    fnm install "$version" && fnm exec --using "$version" "$@"
  elif command -v micromamba >/dev/null; then
    [ -x "$prefix/bin/node" ] || micromamba create -qy -p "$prefix" -c conda-forge "nodejs=$version"
    PATH="$prefix/bin:$PATH" "$@"
  else
    echo 'Install fnm or micromamba, so that other versions of Node can be fetched.' >&2
    exit 2
  fi
}

failed=0
for version in ${NODES:-22 24}; do
  with_node "$version" node --version | grep "^v$version\."
  with_node "$version" npm test -- "$@" || failed=1
done
exit $failed
