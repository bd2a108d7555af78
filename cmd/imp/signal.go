package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"syscall"
)

// untilInterrupt returns a context that ends at Ctrl-C or SIGTERM. A second signal kills the process.
func untilInterrupt(parent context.Context) context.Context {
	ctx, cancel := context.WithCancel(parent)
	go func() { // subscribing starts threads, for which a short program should not wait
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
		// Have a closed pipe fail the write, so that profiles are still saved.
		signal.Notify(make(chan os.Signal, 1), syscall.SIGPIPE)
		<-signals
		signal.Stop(signals)
		cancel()
	}()
	return ctx
}

// isClosedPipe reports whether err means that the reader of our output has seen enough, as head does.
func isClosedPipe(err error) bool {
	const windowsBrokenPipe, windowsNoData = syscall.Errno(109), syscall.Errno(232)
	if runtime.GOOS == "windows" {
		return errors.Is(err, windowsBrokenPipe) || errors.Is(err, windowsNoData)
	}
	return errors.Is(err, syscall.EPIPE)
}
