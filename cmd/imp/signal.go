package main

import (
	"context"
	"errors"
	"os"
	"os/signal"
	"runtime"
	"sync/atomic"
	"syscall"
	"time"

	"impvm/internal/runenv"
)

// ignoresInterrupt is set in a background job of a shell script, which Ctrl-C is not meant for.
var ignoresInterrupt = signal.Ignored(os.Interrupt)

// wasInterrupted is set once a SIGINT has ended a context.
var wasInterrupted atomic.Bool

// untilInterrupt returns a context that ends at Ctrl-C or SIGTERM. A second signal kills the process.
func untilInterrupt(parent context.Context) context.Context {
	ctx, cancel := context.WithCancel(parent)
	signal.Ignore(syscall.SIGPIPE) // a closed pipe then fails the write, so that profiles are still saved
	go func() {                    // subscribing starts threads, for which a short program should not wait
		signals := make(chan os.Signal, 1)
		signal.Notify(signals, syscall.SIGTERM)
		if !ignoresInterrupt {
			signal.Notify(signals, os.Interrupt)
		}
		wasInterrupted.Store(<-signals == os.Interrupt)
		signal.Stop(signals)
		cancel()
	}()
	return ctx
}

// exit ends the process. After Ctrl-C it dies of the signal, for only then does a shell stop the loop or the script
// around it. The shell reports that as statusInterrupted.
func exit(status exitStatus) {
	if status == statusInterrupted && wasInterrupted.Load() {
		signal.Reset(os.Interrupt)
		if self, err := os.FindProcess(os.Getpid()); err == nil && self.Signal(os.Interrupt) == nil {
			time.Sleep(time.Second) // another thread may take the signal
		}
	}
	os.Exit(int(status))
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
			time.AfterFunc(grace, func() { exit(statusOf(err.Kind)) }) // standard error may be the same pipe
			printDiagnostics(nil, err)
			exit(statusOf(err.Kind))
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
