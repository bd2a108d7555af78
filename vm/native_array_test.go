package vm_test

import (
	"fmt"
	"testing"

	"impvm/vm"
)

func requireNativeAgrees(t *testing.T, text string) {
	t.Helper()
	r := newTrial(t, 2, text)
	want := r.observe(r.Code.Run)
	if got, _ := r.native(vm.AtOnce, 0); got != want {
		t.Errorf("%s\ngives %q, want %q", text, got, want)
	}
}

// A stored element may reach the next round in a register, but only if that round reads just that element.
func TestRecurrencesReadTheRightElement(t *testing.T) {
	const program = `int a[40], b[40]; for k := 0 to 39 do { a[k] := k * k %% 31; b[k] := k };
		for r := 0 to 6 do a[20 + r * %[4]d + %[1]d] := (3 * %[2]s[20 + r * %[4]d + %[3]d] + r) %% 97;
		for i := 6 to 33 do a[i + %[1]d] := (3 * %[2]s[i + %[3]d] + i) %% 97;
		for i := 33 downto 6 do a[i + %[1]d] := (3 * %[2]s[i + %[3]d] + i) %% 97;
		for k := 0 to 39 do print(a[k])`
	for _, from := range []string{"a", "b"} {
		for _, step := range []int{-2, -1, 1, 2} {
			for stored := -1; stored <= 1; stored++ {
				for loaded := -3; loaded <= 3; loaded++ {
					requireNativeAgrees(t, fmt.Sprintf(program, stored, from, loaded, step))
				}
			}
		}
	}
}

// An index that one array has accepted says nothing of another array, nor of the next index.
func TestEachAccessTestsItsOwnBounds(t *testing.T) {
	for _, body := range []string{
		"s := s + wide[i] + thin[i]",
		"thin[i] := wide[i]",
		"wide[i] := k; thin[i] := k",
		"s := s + thin[i]; i := i + 1; thin[i] := s",
	} {
		requireNativeAgrees(t, "int start[1], wide[9], thin[4]; for k := 0 to 7 do { i := start[0] + k; "+body+" }; print(s)")
	}
}
