package main

import (
	"slices"
	"strings"

	"github.com/spf13/pflag"
)

// checkDashes refuses a long flag that has one dash, as Go's own tools take it. The parser would read -engine=jit
// as -e 'ngine=jit', and -output=x as -o 'utput=x'.
func checkDashes(flags *pflag.FlagSet, args []string) error {
	for i := 0; i < len(args) && args[i] != "--"; i++ {
		name, _, hasValue := strings.Cut(args[i], "=")
		var flag *pflag.Flag
		switch {
		case len(name) < 2 || name[0] != '-':
		case name[1] == '-':
			flag = flags.Lookup(name[2:])
		case len(name) > len("-O2") && isLongFlag(name[1:]):
			return usagef("%s needs two dashes: -%s", name, name)
		default:
			flag = lastShorthand(flags, name[1:])
		}
		if flag != nil && flag.NoOptDefVal == "" && !hasValue {
			i++ // its value may be anything
		}
	}
	return nil
}

// lastShorthand returns the flag that ends a cluster such as -qe, or nil if the cluster ends with a value.
func lastShorthand(flags *pflag.FlagSet, cluster string) (flag *pflag.Flag) {
	for i := range len(cluster) {
		if flag != nil && flag.NoOptDefVal == "" {
			return nil
		}
		flag = flags.ShorthandLookup(cluster[i : i+1])
	}
	return flag
}

func isLongFlag(name string) bool {
	return slices.ContainsFunc(commands, func(c command) bool {
		flags, _, _ := c.declare()
		return flags.Lookup(name) != nil
	})
}
