#!/usr/bin/env bash
# Checks the Go code of every module, tests included.
set -euo pipefail
cd "$(dirname "$0")/.."

version=v0.8.2
tools=$PWD/.cache/staticcheck-$version
[ -x "$tools/staticcheck" ] || GOBIN=$tools go install honnef.co/go/tools/cmd/staticcheck@$version

files() { find . \( -name '.?*' -o -name node_modules \) -prune -o -name "$1" -print; }

unformatted=$(files '*.go' | xargs gofmt -l)
if [ -n "$unformatted" ]; then
	printf 'gofmt would change:\n%s\n' "$unformatted"
	exit 1
fi

GOOS=js GOARCH=wasm go vet ./cmd/playground/wasm

for module in $(files go.mod); do
	(
		cd "$(dirname "$module")"
		go vet ./...
		go list ./... | grep -vx 'impvm/frontend/internal/parser' | xargs "$tools/staticcheck" # ANTLR's output has dead stores
	)
done
