package heap

import (
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"testing"
	"time"
)

func collectorPercent() int64 {
	percent := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(percent)
	return int64(percent[0].Value.Uint64())
}

func TestOnlyTheFirstCollectionIsHeldBack(t *testing.T) {
	t.Setenv("GOGC", "")
	t.Setenv("GOMEMLIMIT", "")
	percent, limit := collectorPercent(), debug.SetMemoryLimit(-1)
	ExpectSource(1 << 20)
	ExpectSource(1 << 20)
	if collectorPercent() >= 0 {
		t.Fatal("the collector is still on")
	}
	runtime.GC()
	for patience := 10_000; collectorPercent() != percent || debug.SetMemoryLimit(-1) != limit; patience-- {
		time.Sleep(time.Millisecond)
		if patience == 0 {
			t.Fatal("the collector's settings were not restored")
		}
	}
}
