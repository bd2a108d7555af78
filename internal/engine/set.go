package engine

import (
	"fmt"
	"strings"
	"unicode"

	"impvm/internal/num"
	"impvm/internal/tree"
)

// ParseSetting reads name=value, where the value is an integer, true or false.
func ParseSetting(text string) (name string, value num.Int, err error) {
	name, spelling, found := strings.Cut(text, "=")
	name, spelling = strings.TrimSpace(name), strings.TrimSpace(spelling)
	if !found {
		return "", value, fmt.Errorf("expected name=value, as in x=5")
	}
	if err := CheckName(name); err != nil {
		return "", value, err
	}
	switch strings.ToLower(spelling) {
	case "true":
		return name, num.OfBool(true), nil
	case "false":
		return name, num.OfBool(false), nil
	}
	value, ok := num.Parse(strings.NewReplacer("−", "-", "–", "-").Replace(spelling))
	if !ok {
		return "", value, fmt.Errorf("the value must be one integer, true or false")
	}
	return name, value, nil
}

// CheckName returns an error unless name is spelt as a variable is.
func CheckName(name string) error {
	stem := strings.TrimRight(name, "'")
	valid := stem != ""
	for i, c := range stem {
		valid = valid && (c == '_' || unicode.IsLetter(c) || i > 0 && (unicode.IsNumber(c) || unicode.IsMark(c)))
	}
	if !valid {
		return fmt.Errorf("%.40q is not a variable's name", name)
	}
	return nil
}

// CheckSet returns an error if set names an array, which only its declaration can make.
func (o *Outline) CheckSet(set map[string]num.Int) error {
	for _, global := range o.Globals {
		if global.Type != tree.Array {
			continue
		}
		if _, ok := set[global.Name]; ok {
			return fmt.Errorf("`%s` is an array, and only integers and truth values can be set", global.Name)
		}
	}
	return nil
}
