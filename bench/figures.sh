#!/usr/bin/env bash
# Measures everything and rewrites the tables in docs/performance.md and the README. Run it on an idle machine.
# With arguments, it measures only those parts.
set -euo pipefail
cd "$(dirname "$0")/.."

compare() { go run ./bench/cmd/compare --update docs/performance.md "$@"; }

parts=("$@")
[ $# -gt 0 ] || parts=(peers slow passes scale)
for part in "${parts[@]}"; do
	case $part in
	peers) compare -c vm,jit,lua,luajit-joff,luajit,node,gcc,gmp,cpython -r 10 --budget 10s --headline README.md ;;
	slow) compare -c vm,smc,gopher-lua,starlark -p suite --size medium --place slow ;;
	passes) compare --passes -r 5 ;;
	scale) go run ./bench/cmd/scale --update docs/performance.md -r 2 ;;
	*) echo "the parts are peers, slow, passes and scale" >&2 && exit 2 ;;
	esac
done
