# Without cgo the command is one static file, and starts sooner.
export CGO_ENABLED ?= 0

FILE ?= examples/factorial.imp
ARGS ?=
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64

.PHONY: build run test race lint generate dist clean help

build: ## build the commands into bin/
	go build -o bin/ ./cmd/...

run: build ## run FILE with ARGS
	bin/imp run $(FILE) $(ARGS)

test: ## run the tests
	go test ./...

race: ## run package imp's tests under the race detector (needs a C compiler)
	CGO_ENABLED=1 go test -race .

lint: ## run gofmt, go vet and staticcheck on the hand-written code of every module
	bash scripts/lint.sh

generate: ## regenerate the parser from grammar/ (needs Node)
	sh grammar/generate.sh

dist: ## build an archive for each of PLATFORMS, with checksums, into dist/
	go run ./scripts/dist $(VERSION) $(PLATFORMS)

clean: ## remove what the other targets made
	rm -rf bin dist .cache

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-10s %s\n", $$1, $$2 }' Makefile
