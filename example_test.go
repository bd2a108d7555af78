package imp_test

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"time"

	imp "impvm"
)

// Compile once, and run with one memory after another.
func Example() {
	ctx := context.Background()
	factorial, err := imp.Compile(ctx, "factorial.imp", []byte("f := 1; for i := 1 to n do f := f * i"), imp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, n := range []int64{5, 25} {
		result, err := factorial.Run(ctx, imp.Config{Memory: map[string]imp.Value{"n": imp.Int(n)}})
		if err != nil {
			log.Fatal(err)
		}
		fmt.Println(result.Memory["f"])
	}
	// Output:
	// 120
	// 15511210043330985984000000
}

func ExampleProgram_Run_inputAndOutput() {
	ctx := context.Background()
	adder, err := imp.Compile(ctx, "add.imp", []byte(`read(x, y); print(x, " + ", y, " = ", x + y)`), imp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := adder.Run(ctx, imp.Config{Input: strings.NewReader("3 4"), Output: os.Stdout}); err != nil {
		log.Fatal(err)
	}
	// Output: 3 + 4 = 7
}

// Run a stranger's program within limits.
func ExampleLimits() {
	ctx, cancel := context.WithTimeout(context.Background(), time.Minute)
	defer cancel()
	program, err := imp.Compile(ctx, "homework.imp", []byte("x := 3; while true do x := x * x"), imp.Options{MaxSource: 64 << 10})
	if err != nil {
		log.Fatal(err)
	}
	_, err = program.Run(ctx, imp.Config{Limits: imp.Limits{Memory: 16 << 20, IntegerBits: 4096}})
	if failure, ok := errors.AsType[*imp.Error](err); ok {
		fmt.Println(failure.Kind, "at column", failure.Column)
	}
	// Output: limit at column 30
}

func ExampleError_Detail() {
	ctx := context.Background()
	program, err := imp.Compile(ctx, "share.imp", []byte("each := 100 / people"), imp.Options{})
	if err != nil {
		log.Fatal(err)
	}
	_, err = program.Run(ctx, imp.Config{})
	if failure, ok := errors.AsType[*imp.Error](err); ok {
		fmt.Print(failure.Detail())
	}
	// Output:
	// share.imp:1:13: division by zero
	//   1 | each := 100 / people
	//     |             ^
}

// Evaluate a condition on the SMC machine.
func ExampleOptions() {
	ctx := context.Background()
	rule, err := imp.Compile(ctx, "rule", []byte("x = 1 ∨ y = 2"), imp.Options{Engine: imp.SMC, Expr: true})
	if err != nil {
		log.Fatal(err)
	}
	result, err := rule.Run(ctx, imp.Config{Memory: map[string]imp.Value{"y": imp.Int(2)}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Value.Bool())
	// Output: true
}
