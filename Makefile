# Without cgo the command is one static file, and starts sooner.
export CGO_ENABLED ?= 0

FILE ?= examples/factorial.imp
ARGS ?=

.PHONY: build run test generate clean

build: ## build the commands into bin/
	go build -o bin/ ./cmd/...

run: build ## run FILE with ARGS
	bin/imp run $(FILE) $(ARGS)

test: ## run the tests
	go test ./...

generate: ## regenerate the parser from grammar/ (needs Node)
	bash grammar/generate.sh

clean: ## remove what the other targets made
	rm -rf bin dist .cache
