package cli

import (
	"flag"
	"slices"
	"strings"
)

// A givenFlag is one flag as it stands on the command line.
type givenFlag struct{ name, text string }

// reviewFlags lists the flags that were given, and notes those that cannot count.
func (a *App) reviewFlags() {
	// A flag set keeps only the last value, so a second one records them all.
	recorder := flag.NewFlagSet(a.Name(), flag.ExitOnError)
	a.VisitAll(func(f *flag.Flag) {
		record := func(text string) error {
			a.given = append(a.given, givenFlag{name: f.Name, text: text})
			return nil
		}
		if _, isSwitch := f.Value.(interface{ IsBoolFlag() bool }); isSwitch {
			recorder.BoolFunc(f.Name, "", record)
		} else {
			recorder.Func(f.Name, "", record)
		}
	})
	parse(recorder)

	for i, g := range a.given {
		isRepeat := func(later givenFlag) bool { return later.name == g.name }
		switch {
		case slices.Contains(addingFlags, g.name):
		case slices.ContainsFunc(a.given[i+1:], isRepeat):
			a.LeaveOut("-%s is given more than once, and the last counts", g.name)
		case isZero(g.text) && !slices.Contains(a.takesZero, g.name):
			a.Assume("-%s %s stands for the default, as if the flag were left out", g.name, g.text)
			a.noted = append(a.noted, g.name)
		}
	}
}

// addingFlags may be given many times, and each time adds to a list.
var addingFlags = []string{"leave-out", "blim-leave-out", "files", "fixed", "prior"}

func isZero(text string) bool {
	x, err := number(strings.TrimSuffix(text, "-0")) // a range may be 0-0
	return err == nil && x == 0
}

// TakeZero says that for these flags zero is a value like any other. For the rest
// it stands for the default, and gets a note.
func (a *App) TakeZero(names ...string) { a.takesZero = append(a.takesZero, names...) }

// Given reports whether the user gave a flag.
func (a *App) Given(name string) bool {
	return slices.ContainsFunc(a.given, func(g givenFlag) bool { return g.name == name })
}

// Unused notes those of some flags that the user gave in vain.
func (a *App) Unused(why string, names ...string) {
	for _, name := range names {
		if a.Given(name) && !slices.Contains(a.noted, name) {
			a.LeaveOut("-%s is not used, as %s", name, why)
			a.noted = append(a.noted, name)
		}
	}
}

// NoSimulation notes the flags that only a simulation uses.
func (a *App) NoSimulation() { a.Unused("nothing is simulated", "replicates", "seed", "workers") }

// A dataFlag says how the data are read or chosen.
type dataFlag struct {
	name string
	// unset takes the flag back, until restore is called.
	unset func() (restore func())
}

// watch lets [Take] find out whether the flag that sets target makes any difference.
func watch[T any](a *App, name string, target *T) {
	byDefault := *target
	unset := func() func() {
		given := *target
		*target = byDefault
		return func() { *target = given }
	}
	a.dataFlags = append(a.dataFlags, dataFlag{name: name, unset: unset})
}
