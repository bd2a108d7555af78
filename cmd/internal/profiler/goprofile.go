package profiler

import (
	"cmp"
	"strings"

	"impvm/vm"
)

// The parts of the VM that belong to no opcode.
const (
	fetching  = "(fetch and jump)"
	slowPath  = "(slow path)"
	elsewhere = "(driver and Go runtime)"
)

// OpcodeLabel is the label that each sample of a VM profile gets, for pprof's -tags and -tagleaf.
const OpcodeLabel = "opcode"

// A goProfile is what sorting the samples of a Go CPU profile needs to know of it.
type goProfile struct {
	strings   []message
	functions map[int64]string
	locations map[int64][]message // their lines, from the innermost inlined call outwards
	dispatch  []string
}

func readGoProfile(profile message) *goProfile {
	g := &goProfile{profile.messages(profileString), map[int64]string{}, map[int64][]message{}, vm.DispatchLines()}
	for _, function := range profile.messages(profileFunction) {
		g.functions[function.last(functionID)] = string(g.strings[function.last(functionName)])
	}
	for _, location := range profile.messages(profileLocation) {
		g.locations[location.last(locationID)] = location.messages(locationLine)
	}
	return g
}

// part returns the opcode, or the other part of the VM, in which a sample was taken.
func (g *goProfile) part(sample message) string {
	for _, location := range sample.numbers(sampleLocation) {
		for _, line := range g.locations[location] {
			switch function := g.functions[line.last(lineFunction)]; {
			case strings.HasSuffix(function, "vm.(*machine).dispatch"):
				return cmp.Or(g.dispatch[line.last(lineNumber)], fetching)
			case strings.HasSuffix(function, "vm.(*machine).finishInstruction"), strings.Contains(function, "runenv.(*Env).await"):
				return slowPath
			}
		}
	}
	return elsewhere
}

// labelByOpcode returns a Go CPU profile with each sample labelled, and its nanoseconds summed by label.
func labelByOpcode(profile message) (labelled message, times map[string]int64) {
	g, times := readGoProfile(profile), map[string]int64{}
	key := int64(len(g.strings))
	newStrings, indexes := message{}.bytes(profileString, []byte(OpcodeLabel)), map[string]int64{}
	for f := range profile.fields() {
		if f.id == profileSample {
			part := g.part(f.content)
			times[part] += f.content.last(sampleValue)
			if indexes[part] == 0 {
				indexes[part], newStrings = key+1+int64(len(indexes)), newStrings.bytes(profileString, []byte(part))
			}
			f.content = f.content.bytes(sampleLabel, message{}.number(labelKey, key).number(labelText, indexes[part]))
		}
		if f.content == nil {
			labelled = labelled.number(f.id, f.number)
		} else {
			labelled = labelled.bytes(f.id, f.content)
		}
	}
	return append(labelled, newStrings...), times
}
