package main

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/spf13/pflag"
)

const (
	viewerName = "imp-pprof"
	// anyPort has pprof choose a free port on the loopback interface.
	anyPort = "localhost:"
)

// viewerFlags open a profile in pprof's web view, which a second command carries.
type viewerFlags struct {
	address    string
	noBrowser  bool
	executable string
}

func addViewerFlags(flags *pflag.FlagSet) *viewerFlags {
	v := new(viewerFlags)
	flags.StringVar(&v.address, "http", "", "serve pprof's web view at `[HOST]:PORT`, on loopback unless a host is given")
	flags.Lookup("http").NoOptDefVal = anyPort
	flags.BoolVar(&v.noBrowser, "no-browser", false, "with --http, do not open a browser")
	return v
}

// check finds the viewer, and returns the operands without an address that followed --http after a space.
func (v *viewerFlags) check(operands []string) ([]string, error) {
	if v.address == "" {
		return operands, nil
	}
	if i := slices.IndexFunc(operands, isAddress); i >= 0 && v.address == anyPort {
		v.address = operands[i]
		operands = slices.Delete(operands, i, i+1)
	}
	host, port, ok := splitAddress(v.address)
	if !ok {
		return nil, usagef("--http: expected a port or an address, such as 8080 or localhost:8080")
	}
	v.address = cmp.Or(host, "localhost") + ":" + strings.TrimLeft(port, "0")
	return operands, v.find()
}

func isAddress(operand string) bool {
	_, _, ok := splitAddress(operand)
	_, err := os.Stat(operand)
	return ok && err != nil
}

func splitAddress(address string) (host, port string, ok bool) {
	colon := strings.LastIndexByte(address, ':')
	host, port = address[:max(colon, 0)], address[colon+1:]
	_, err := strconv.ParseUint(port, 10, 16)
	return host, port, err == nil || port == ""
}

// find looks beside this command, and then on the PATH.
func (v *viewerFlags) find() (err error) {
	if self, err := os.Executable(); err == nil {
		v.executable, err = exec.LookPath(filepath.Join(filepath.Dir(self), viewerName))
		if err == nil {
			return nil
		}
	}
	v.executable, err = exec.LookPath(viewerName)
	if err != nil {
		return usagef("--http needs %s, which comes with imp, beside it or on the PATH; or use -o FILE and 'go tool pprof -http=: FILE'", viewerName)
	}
	return nil
}

// show serves a profile until Ctrl-C, if --http asks for that.
func (v *viewerFlags) show(profile []byte, flags []string) error {
	if v.address == "" {
		return nil
	}
	ctx := untilInterrupt(context.Background()) // the first Ctrl-C may have ended the run
	flags = append(flags, "-http="+v.address, "-symbolize=none", "-no_browser="+strconv.FormatBool(v.noBrowser), "-")
	viewer := exec.CommandContext(ctx, v.executable, flags...)
	viewer.Stdin, viewer.Stderr = bytes.NewReader(profile), os.Stderr
	err := viewer.Run()
	exit, exited := errors.AsType[*exec.ExitError](err)
	switch {
	case ctx.Err() != nil || exited && !exit.Exited():
		return nil
	case exited:
		return statusUsage // it has said why
	}
	return err
}
