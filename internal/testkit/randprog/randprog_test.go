package randprog

import (
	"reflect"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"impvm/frontend"
	"impvm/internal/num"
)

func compiles(p Program) bool {
	return frontend.Parse("random.imp", []byte(p.Text), frontend.Options{Strict: p.Strict}).Program != nil
}

func TestProgramsCompileAndRepeat(t *testing.T) {
	for seed := range uint64(1000) {
		options := Options{Core: seed&1 != 0, Strict: seed&2 != 0, Words: seed&4 != 0}
		p := Generate(seed, options)
		if !compiles(p) {
			t.Fatalf("seed %d does not compile:\n%s", seed, p)
		}
		if !reflect.DeepEqual(p, Generate(seed, options)) {
			t.Fatalf("seed %d gives two programs", seed)
		}
	}
}

func corpus(options Options) string {
	var all strings.Builder
	for seed := range uint64(400) {
		all.WriteString(Generate(seed, options).String())
	}
	return all.String()
}

func TestOnlyTheWholeLanguageHasArraysAndProcedures(t *testing.T) {
	whole, core := corpus(Options{}), corpus(Options{Core: true})
	for _, piece := range []string{"proc ", "def ", "[]", "len(", "return", "repeat", "} while", "for (", "break", "continue"} {
		if !strings.Contains(whole, piece) || strings.Contains(core, piece) {
			t.Errorf("%q must occur in the whole language, and only there", piece)
		}
	}
}

func TestProgramsHaveTheAdditionsOfCourses(t *testing.T) {
	text := corpus(Options{})
	for _, piece := range []string{"assert ", "assume ", "∸", "] += ", "++;", "var ", "; r"} {
		if !strings.Contains(text, piece) {
			t.Errorf("%q never occurs", piece)
		}
	}
}

func TestValuesReachEveryEdge(t *testing.T) {
	text := corpus(Options{})
	edges := []num.Int{num.Of(num.LongPositive), num.Of(num.LongNegative), num.Of(num.Unset), num.Of(num.MaxShort)}
	for _, exponent := range []int{31, 32, 53, 60, 61, 62, 63, 64} {
		edges = append(edges, powerOfTwo(exponent), powerOfTwo(exponent).Neg())
	}
	for _, edge := range edges {
		if !strings.Contains(text, " "+edge.String()) {
			t.Errorf("%s never occurs", edge)
		}
	}
}

func TestWordsFitAMachineWord(t *testing.T) {
	for _, literal := range regexp.MustCompile(`-?\d{19,}`).FindAllString(corpus(Options{Words: true}), -1) {
		if _, err := strconv.ParseInt(literal, 10, 64); err != nil {
			t.Error(err)
		}
	}
}

func TestShrinkKeepsOnlyWhatMatters(t *testing.T) {
	p := Program{Input: "1 2 3", Memory: []Setting{{"x0", num.Of(1)}}, Text: `x0 := 12;
for i1 := 1 to 30 do {
  if (x0 < 10) then {
    print(x0);
  } else {
    x1 := ((x0 + 17) * (777 - (x0 / 20)));
  };
};
`}
	small := Shrink(p, func(p Program) bool {
		return compiles(p) && strings.Contains(p.Text, ":=") && strings.Contains(p.Text, "777")
	})
	if want := (Program{Text: "x1 := 777;\n"}); small.String() != want.String() {
		t.Errorf("got\n%swant\n%s", small, want)
	}
}
