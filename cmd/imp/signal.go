package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"
	"time"

	"impvm/internal/runenv"
)

// untilInterrupt returns a context that ends at Ctrl-C or SIGTERM. A second signal kills the process.
func untilInterrupt(parent context.Context) context.Context {
	ctx, cancel := context.WithCancel(parent)
	signal.Ignore(syscall.SIGPIPE) // a closed pipe then fails the write, so that profiles are still saved
	go func() {                    // subscribing starts threads, for which a short program should not wait
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
		<-signals
		signal.Stop(signals)
		cancel()
	}()
	return ctx
}

// exitIfStuck ends the process if the command is still at work a while after ctx has ended. Engines heed ctx,
// but nothing can take back a write to a pipe that nobody reads.
func exitIfStuck(ctx context.Context) (finished func()) {
	const grace = time.Second
	done := make(chan struct{})
	stop := context.AfterFunc(ctx, func() {
		select {
		case <-done:
		case <-time.After(grace):
			err := runenv.ContextError(ctx)
			time.AfterFunc(grace, func() { os.Exit(int(statusOf(err.Kind))) }) // standard error may be the same pipe
			printDiagnostics(nil, err)
			os.Exit(int(statusOf(err.Kind)))
		}
	})
	return func() {
		stop()
		close(done)
	}
}

// isClosedPipe reports whether err means that the reader of our output has seen enough, as head does.
func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	if runtime.GOOS == "windows" {
		return errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData)
	}
	return errors.Is(err, syscall.EPIPE)
}
