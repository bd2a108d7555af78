// Package nativetest keeps a dead native tier from passing the tests by skipping them or falling back to the VM.
package nativetest

import (
	"os"
	"runtime"
	"testing"

	"impvm/internal/num"
)

// waiver names the environment variable for a system that refuses executable memory.
const waiver = "IMP_TEST_WITHOUT_NATIVE"

// Expected reports whether native code has to work here.
func Expected() bool {
	return runtime.GOOS == "linux" && runtime.GOARCH == "amd64" && os.Getenv(waiver) == ""
}

// Require ends a test that cannot go on because of err: as a failure where native code is Expected.
func Require(t testing.TB, err error) {
	t.Helper()
	switch {
	case err == nil:
	case Expected():
		t.Fatalf("%v; set %s=1 to skip the native tier's tests", err, waiver)
	default:
		t.Skip(err)
	}
}

// RequireKernels skips a test on a processor that lacks the instructions of the direct kernels for long integers.
func RequireKernels(t testing.TB) {
	t.Helper()
	if num.DirectWords() == 0 {
		t.Skip("this processor has no direct kernels")
	}
}
