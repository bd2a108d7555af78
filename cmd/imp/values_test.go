package main

import (
	"testing"
	"time"

	"github.com/spf13/pflag"
)

func TestFlagValues(t *testing.T) {
	size, count, duration := sizeValue(new(int64)), countValue(new(int64)), durationValue(new(time.Duration))
	for _, c := range []struct {
		flag       pflag.Value
		text, want string // want is "" for an error
	}{
		{size, "512M", "512M"}, {size, "1.5gib", "1536M"}, {size, "64KB", "64K"}, {size, "1000", "1000 bytes"},
		{size, "0", ""}, {size, "-1G", ""}, {size, "M", ""}, {size, "4096MM", ""}, {size, "NaN", ""}, {size, "", ""},
		{count, "1e6", "1000000"}, {count, "1e12", "1000000000000"}, {size, "8G", "8G"}, {count, "1_000", "1000"}, {count, "010", "10"},
		{count, "0", ""}, {count, "1.5", ""}, {count, "NaN", ""}, {count, "many", ""},
		{duration, "1m30s", "1m30s"}, {duration, "0.5", "500ms"}, {duration, "-1s", ""}, {duration, "soon", ""},
	} {
		if err := c.flag.Set(c.text); (err != nil) != (c.want == "") || err == nil && c.flag.String() != c.want {
			t.Errorf("%q gave %v, %v, want %q", c.text, c.flag, err, c.want)
		}
	}
}
