package profiler

import "impvm/internal/runenv/sample"

// Encode returns the profile as a file for pprof, which will look for the source at path.
func (s *Source) Encode(path string) []byte {
	e := &encoder{strings: map[string]int64{}, functions: map[scope]int64{}, locations: map[place]int64{}}
	e.intern("") // the format wants it first
	e.path = e.intern(path)
	count, duration := e.valueType("samples", "count"), e.valueType("time", "nanoseconds")
	// A mapping that claims to have its functions keeps pprof from looking for an executable.
	mapping := message{}.number(mappingID, 1).number(mappingFile, e.path).number(mappingHasFunctions, 1)
	_, spent := s.total()
	e.profile = e.profile.bytes(profileSampleType, count).bytes(profileSampleType, duration).bytes(profileMapping, mapping).
		bytes(profilePeriodType, duration).number(profilePeriod, int64(sample.Period)).number(profileDuration, int64(spent))
	traces := s.traces
	if s.IsFlat() {
		traces = grouped(traces, 0)
	}
	for _, t := range traces {
		e.addSample(t)
	}
	return e.profile.compressed()
}

// An encoder adds each string, function and location to the profile when it is first mentioned.
type encoder struct {
	profile   message
	path      int64
	strings   map[string]int64
	functions map[scope]int64
	locations map[place]int64
}

func (e *encoder) addSample(t trace) {
	var m message
	for _, p := range t.places {
		m = m.number(sampleLocation, e.location(p))
	}
	e.profile = e.profile.bytes(profileSample, m.number(sampleValue, t.samples).number(sampleValue, int64(t.time)))
}

func (e *encoder) valueType(name, unit string) message {
	return message{}.number(valueTypeName, e.intern(name)).number(valueTypeUnit, e.intern(unit))
}

func (e *encoder) intern(text string) int64 {
	if _, known := e.strings[text]; !known {
		e.strings[text] = int64(len(e.strings))
		e.profile = e.profile.bytes(profileString, []byte(text))
	}
	return e.strings[text]
}

func (e *encoder) function(s scope) int64 {
	if e.functions[s] == 0 {
		e.functions[s] = int64(len(e.functions) + 1)
		m := message{}.number(functionID, e.functions[s]).number(functionName, e.intern(s.name)).
			number(functionFile, e.path).number(functionStart, int64(s.start))
		e.profile = e.profile.bytes(profileFunction, m)
	}
	return e.functions[s]
}

func (e *encoder) location(p place) int64 {
	if e.locations[p] == 0 {
		e.locations[p] = int64(len(e.locations) + 1)
		line := message{}.number(lineFunction, e.function(p.scope)).number(lineNumber, int64(p.line))
		e.profile = e.profile.bytes(profileLocation, message{}.number(locationID, e.locations[p]).bytes(locationLine, line))
	}
	return e.locations[p]
}
