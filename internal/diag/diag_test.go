package diag

import (
	"errors"
	"io"
	"slices"
	"testing"

	"impvm/internal/source"
)

func TestChainKeepsBothEnds(t *testing.T) {
	for _, c := range []struct {
		calls, omitted int
		kept           []source.Pos
	}{
		{3, 0, []source.Pos{1, 2, 3}},
		{10, 0, []source.Pos{1, 2, 3, 4, 5, 6, 7, 8, 9, 10}},
		{11, 1, []source.Pos{1, 2, 3, 4, 5, 7, 8, 9, 10, 11}},
		{100, 90, []source.Pos{1, 2, 3, 4, 5, 96, 97, 98, 99, 100}},
	} {
		var chain Chain
		for i := range c.calls {
			chain.Add(Call{"f", source.At(i)})
		}
		var kept []source.Pos
		for _, call := range slices.Concat(chain.Inner, chain.Outer) {
			kept = append(kept, call.Pos)
		}
		if !slices.Equal(kept, c.kept) || chain.Omitted != c.omitted {
			t.Errorf("%d calls: kept %v and omitted %d, want %v and %d", c.calls, kept, chain.Omitted, c.kept, c.omitted)
		}
	}
}

func TestError(t *testing.T) {
	err := Errorf(Input, "found %d", 3).At(7).WithHint("try 4")
	err.Cause = io.EOF
	if err.Error() != "found 3" || err.Pos != 7 || err.Hint != "try 4" || !errors.Is(err, io.EOF) {
		t.Errorf("got %#v", err)
	}
}
