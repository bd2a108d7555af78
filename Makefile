# Without cgo the command is one static file, and starts sooner.
export CGO_ENABLED ?= 0

FILE ?= examples/factorial.imp
ARGS ?=
VERSION ?= $(shell git describe --tags --always --dirty 2>/dev/null || echo devel)
PLATFORMS ?= linux/amd64 linux/arm64 darwin/amd64 darwin/arm64 windows/amd64 windows/arm64
FUZZTIME ?= 1m

.PHONY: build run install test race lint fuzz soak generate bench microbench scale figures profile site playground dist clean help

build: ## build the commands into bin/
	go build -o bin/ ./cmd/...

run: build ## run FILE with ARGS
	bin/imp run $(FILE) $(ARGS)

install: ## install the commands where `go install` puts them
	go install ./cmd/...

test: ## run the tests
	go test ./...

race: ## run package imp's tests under the race detector (needs a C compiler)
	CGO_ENABLED=1 go test -race .

lint: ## run gofmt, go vet and staticcheck on every module
	bash scripts/lint.sh

fuzz: ## run each fuzz target for FUZZTIME
	@set -e; for file in $$(grep -rl --include '*_test.go' '^func Fuzz' .); do \
		for target in $$(sed -n 's/^func \(Fuzz[A-Za-z]*\).*/\1/p' $$file); do \
			echo $$target; go test -run '^$$' -fuzz "^$$target$$" -fuzztime $(FUZZTIME) -fuzzminimizetime 100x $$(dirname $$file); \
		done; \
	done

soak: ## compare 100,000 random programs on every engine and level
	go run ./internal/testkit/soak $(ARGS)

generate: ## regenerate the parser from grammar/ (needs Node), and the VM from vm/opcodes.txt
	sh grammar/generate.sh
	go generate ./vm

bench: ## time the engines against Lua and other peers; ARGS='-p suite -c vm,lua' is quick
	go run ./bench/cmd/compare $(ARGS)

microbench: ## run the Go benchmarks of the dispatch loop and each compiler stage
	go test -run '^$$' -bench . -benchmem ./bench

scale: ## measure very large and very small programs
	go run ./bench/cmd/scale $(ARGS)

figures: ## measure everything, and rewrite the tables in docs/performance.md and the README
	bash bench/figures.sh

profile: ## show a CPU profile of the dispatch loop
	mkdir -p .cache
	go test -run '^$$' -bench Dispatch -o .cache/bench.test -cpuprofile .cache/dispatch.pprof ./bench
	go tool pprof -top -nodecount 20 .cache/dispatch.pprof

site: ## build the playground, a static site, into dist/site/ (needs Node)
	bash cmd/playground/build.sh

playground: site ## serve the playground on loopback; ARGS='--port 9000' chooses the port
	npm --prefix cmd/playground/web run --silent serve -- $(ARGS)

dist: ## build an archive for each of PLATFORMS, with checksums, into dist/
	go run ./scripts/dist $(VERSION) $(PLATFORMS)

clean: ## remove what the other targets made
	rm -rf bin dist .cache cmd/playground/web/built cmd/playground/web/node_modules

help: ## list the targets
	@awk -F ':.*## ' '/^[a-z-]+:.*## / { printf "%-10s %s\n", $$1, $$2 }' Makefile
