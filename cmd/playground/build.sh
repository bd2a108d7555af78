#!/usr/bin/env bash
# Builds the playground into dist/site.
set -euo pipefail
cd "$(dirname "$0")/web"
export GOOS=js GOARCH=wasm

command -v npm >/dev/null || { echo "the playground needs Node 20.19 or later, with npm" >&2; exit 1; }
[ node_modules/.package-lock.json -nt package-lock.json ] || npm ci

go build -trimpath -ldflags='-s -w' -o built/imp.wasm ../wasm
install -m 644 "$(go env GOROOT)/lib/wasm/wasm_exec.js" built/
npm run --silent build

# The site holds copies of other people's code and fonts, so it carries their licences.
borrowed() {
	echo "Go $(go env GOROOT)"
	go list -deps -f '{{with .Module}}{{if not .Main}}{{.Path}} {{.Dir}}{{end}}{{end}}' ../wasm | sort -u
	npm ls --omit=dev --all --parseable | sed -n 's|.*/node_modules/\(.*\)|\1 &|p'
}
borrowed | while read -r name folder; do
	printf '==== %s\n\n' "$name"
	find "$folder/" -maxdepth 1 -iname 'licen[cs]e*' -exec cat {} +
	echo
done >../../../dist/site/licences.txt
