package stress

// Mixed is assignments, ifs and small loops over 150 variables, inside one outer loop. A line is about 40 bytes.
func Mixed() Shape {
	return Shape{"mixed", "lines", 100_000, func(w *writer, lines int) {
		w.setPool()
		w.line("round := 0;\nwhile round < n + 2 do {")
		mixedBody(w, lines, dialect{
			assignment: "%s := %s;",
			branch:     "if %s < %s then %s := %s else %s := %[2]s + %[6]d;",
			loop:       "k := 0; while k < 3 do { %s := (%[1]s + %s * k) %% 10007; k := k + 1 };",
		})
		w.line("round := round + 1\n};\nprint(%s)", poolSum())
	}}
}

// MixedLua is the twin of Mixed. Its loops are whiles, because Lua limits the length of a for loop's body
// and the number of for loops in a function.
func MixedLua() Shape {
	return Shape{"mixed-lua", "lines", 100_000, func(w *writer, lines int) {
		w.line(`local n = io.read("n")`)
		for i := range pool {
			w.line("local v%d = n + %d", i, i)
		}
		w.line("local round, k = 0\nwhile round < n + 2 do")
		mixedBody(w, lines, dialect{
			assignment: "%s = %s",
			branch:     "if %s < %s then %s = %s else %s = %[2]s + %[6]d end",
			loop:       "k = 0 while k < 3 do %s = (%[1]s + %s * k) %% 10007 k = k + 1 end",
		})
		w.line("round = round + 1\nend\nprint(%s)", poolSum())
	}}
}

// A dialect is the formats of the three kinds of line.
type dialect struct{ assignment, branch, loop string }

func mixedBody(w *writer, lines int, d dialect) {
	for range lines {
		switch kind := w.random.IntN(100); {
		case kind < 84:
			w.line(d.assignment, w.variable(), w.formula())
		case kind < 95:
			w.line(d.branch, w.variable(), w.variable(), w.variable(), w.formula(), w.variable(), w.constant())
		default:
			w.line(d.loop, w.variable(), w.variable())
		}
	}
}
