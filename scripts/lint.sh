#!/usr/bin/env bash
# Checks the hand-written Go code of every module, tests included.
set -euo pipefail
cd "$(dirname "$0")/.."

version=v0.8.2
tools=$PWD/.cache/staticcheck-$version
[ -x "$tools/staticcheck" ] || GOBIN=$tools go install honnef.co/go/tools/cmd/staticcheck@$version

generated='^// Code generated .* DO NOT EDIT\.$'
sources() { find . -name '.?*' -prune -o -name "$1" -print; }

unformatted=$(sources '*.go' | xargs awk "FNR == 1 && !/${generated//\//\\/}/ { print FILENAME }" | xargs gofmt -l)
if [ -n "$unformatted" ]; then
	printf 'gofmt would change:\n%s\n' "$unformatted"
	exit 1
fi

for module in $(sources go.mod); do
	(
		cd "$(dirname "$module")"
		# ANTLR's output has unreachable code; staticcheck knows to pass over generated files, and vet does not.
		for folder in $(go list -f '{{.Dir}}' ./...); do
			if grep -qs "$generated" "$folder"/*.go; then echo "$folder" >&3; else echo "$folder"; fi
		done 3>"$tools/generated" >"$tools/written"
		xargs go vet <"$tools/written"
		[ ! -s "$tools/generated" ] || xargs go vet -unreachable=false <"$tools/generated"
		"$tools/staticcheck" ./...
	)
done
