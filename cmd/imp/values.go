package main

import (
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strconv"
	"strings"
	"time"

	"impvm/internal/runenv"
)

// A value is a flag that has its own parser.
type value[T any] struct {
	target *T
	parse  func(string) (T, error)
	format func(T) string
}

func (v value[T]) String() string { return v.format(*v.target) }
func (v value[T]) Type() string   { return "value" }

func (v value[T]) Set(text string) error {
	parsed, err := v.parse(text)
	if err == nil {
		*v.target = parsed
	}
	return err
}

// choiceValue is a flag that takes one of a few words.
func choiceValue[T ~string](target *T, choices ...T) value[T] {
	parse := func(text string) (T, error) {
		if !slices.Contains(choices, T(text)) {
			return "", fmt.Errorf("expected %s", alternatives(choices))
		}
		return T(text), nil
	}
	return value[T]{target, parse, func(choice T) string { return string(choice) }}
}

// alternatives returns "a, b or c".
func alternatives[T ~string](words []T) string {
	text := ""
	for i, word := range words {
		if i > 0 && i == len(words)-1 {
			text += " or "
		} else if i > 0 {
			text += ", "
		}
		text += string(word)
	}
	return text
}

// countValue is a flag that takes a positive number, such as 1000000, 1_000_000 or 1e6.
func countValue[T int | int64](target *T) value[T] {
	parse := func(text string) (T, error) {
		n, err := strconv.ParseFloat(text, 64)
		if err != nil || n < 1 || n != math.Trunc(n) {
			return 0, errors.New("expected a whole number above 0")
		}
		return saturate[T](n), nil
	}
	return value[T]{target, parse, func(n T) string { return strconv.FormatInt(int64(n), 10) }}
}

// sizeValue is a flag that takes bytes, such as 4096, 512M or 1.5GiB. The units are powers of 1024.
func sizeValue[T int | int64](target *T) value[T] {
	parse := func(text string) (T, error) {
		text = strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "B"), "I")
		digits := strings.TrimRight(text, "KMGT")
		n, err := strconv.ParseFloat(strings.TrimSpace(digits), 64)
		n *= math.Pow(1024, float64(slices.Index([]string{"", "K", "M", "G", "T"}, text[len(digits):])))
		if err != nil || !(n >= 1) || len(text) > len(digits)+1 {
			return 0, errors.New("expected a size above 0, such as 512M or 2G")
		}
		return saturate[T](n), nil
	}
	return value[T]{target, parse, func(n T) string { return runenv.ByteSize(int64(n)) }}
}

// saturate leaves room to add to a limit without overflow.
func saturate[T int | int64](n float64) T {
	const spareBits = 3
	return T(min(n, math.Ldexp(1, reflect.TypeFor[T]().Bits()-spareBits)))
}

// durationValue is a flag that takes a time, such as 500ms or 2s. A bare number is seconds.
func durationValue(target *time.Duration) value[time.Duration] {
	parse := func(text string) (time.Duration, error) {
		if _, err := strconv.ParseFloat(text, 64); err == nil {
			text += "s"
		}
		d, err := time.ParseDuration(text)
		if err != nil || d < 0 {
			return 0, errors.New("expected a time, such as 500ms, 2s or 1m")
		}
		return d, nil
	}
	format := func(d time.Duration) string {
		if d == 0 {
			return ""
		}
		return d.String()
	}
	return value[time.Duration]{target, parse, format}
}
